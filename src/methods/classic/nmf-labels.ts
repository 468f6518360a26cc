import { kmeans } from "../../algorithms/kmeans.js";
import { weightedCoefficients } from "../../fit/label-rules.js";
import type { LabelRule } from "../../fit/model.js";
import { denseFrom } from "../../matrix/dense.js";
import { rowLengths } from "../../matrix/survey.js";

/** k-means on rows of length 1. Otherwise it would sort texts by length and images by brightness. */
export const kmeansOnDirections: LabelRule = ({ engine }, factors, clusters, random) => {
  const points = weightedCoefficients(factors);
  const { rows, cols, data } = points;
  const lengths = rowLengths(points);
  // With one component, size is all that tells samples apart.
  const directions =
    cols === 1 ? points : denseFrom(rows, cols, (row, j) => data[row * cols + j] / (lengths[row] || 1));
  return kmeans(engine, directions, clusters, random);
};
