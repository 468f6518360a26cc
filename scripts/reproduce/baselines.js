// What a method has to beat. Both work on rows of length 1.
import { createHash } from "node:crypto";
import { kmeans } from "../../src/algorithms/kmeans.ts";
import { Engine } from "../../src/backends/engine.ts";
import { openWasm } from "../../src/backends/wasm/index.ts";
import { labelStream } from "../../src/fit/streams.ts";
import { denseUnitRows } from "./matrices.js";

async function clusterUnitRows(X, clusters, seed) {
  const engine = new Engine(await openWasm());
  try {
    return { labels: await kmeans(engine, denseUnitRows(X), clusters, labelStream(seed)) };
  } finally {
    engine.close();
  }
}

/** k-means is slow on wide data, and trials that differ only in their known labels can share it. */
const kmeansFits = new Map();

export const kmeansBaseline = {
  name: "k-means",
  fit({ X, options: { clusters }, seed }) {
    const key = [createHash("sha1").update(X.data).digest("hex"), X.rows, clusters, seed].join();
    if (!kmeansFits.has(key)) kmeansFits.set(key, clusterUnitRows(X, clusters, seed));
    return kmeansFits.get(key);
  },
};

function meanOf(points) {
  return points[0].map((_, col) => points.reduce((sum, point) => sum + point[col], 0) / points.length);
}

function squaredDistance(first, second) {
  let sum = 0;
  for (let col = 0; col < first.length; col++) sum += (first[col] - second[col]) ** 2;
  return sum;
}

export const nearestMeanBaseline = {
  name: "Nearest labelled mean",
  fit({ X, options: { labels: known, clusters } }) {
    const { rows, cols, data } = denseUnitRows(X);
    const points = Array.from({ length: rows }, (_, row) => data.subarray(row * cols, (row + 1) * cols));
    const means = Array.from({ length: clusters }, (_, label) =>
      meanOf(points.filter((_, row) => known[row] === label)),
    );
    const nearestClass = (point) => {
      const distances = means.map((mean) => squaredDistance(point, mean));
      return distances.indexOf(Math.min(...distances));
    };
    return { labels: known.map((label, row) => (label === -1 ? nearestClass(points[row]) : label)) };
  },
};
