import { kmeansBaseline, nearestMeanBaseline } from "../baselines.js";
import { coil20Subsets } from "../common-trials.js";
import { ORL, Yale } from "../data-sets.js";
import { classSubsets, range, withFirstLabels, withRandomLabels } from "../protocols.js";
import { UNLABELLED_ACC, UNLABELLED_NMI } from "../scores.js";

const faceSubsets = [ORL, Yale].map((faces) => classSubsets(faces, range(9, 2), 5));
const [orlOneLabel, yaleOneLabel] = faceSubsets.map((subsets) => withRandomLabels(subsets, 1));
const [orlTwoLabels, yaleTwoLabels] = faceSubsets.map((subsets) => withRandomLabels(subsets, 2));
const coil20FirstLabels = withFirstLabels(coil20Subsets, 14);
const coil20RandomLabels = withRandomLabels(coil20Subsets, 14);

/** Two tables of the same fits. A row gives the figures on all samples under `onAll`. */
function scoredBothWays({ method, variants, ...text }) {
  const baselines = [kmeansBaseline, nearestMeanBaseline];
  const onAll = variants.map((variant) => ({
    ...variant,
    rows: variant.rows.map(({ data, published, onAll }) => ({ data, published, ...onAll })),
  }));
  return [
    { method, variants, baselines, scores: [UNLABELLED_ACC, UNLABELLED_NMI], ...text },
    { method, variants: onAll, baselines, title: `\`${method}\` on all samples, as its paper scores it` },
  ];
}

const cnmf = {
  method: "cnmf",
  about: "The published figures are from Tables 1 and 2.",
  variants: [
    {
      published: { assign: "kmeans", tolerance: 0 },
      rows: [
        {
          data: orlTwoLabels,
          prototype: { published: [79.1], defaults: [82.5], "k-means": [75.2], "Nearest labelled mean": [83.6] },
          onAll: { paper: [82.7, 78.9], prototype: { published: [79.6, 76.1], defaults: [85.4, 78.9] } },
        },
        {
          data: yaleTwoLabels,
          prototype: { published: [53.6], defaults: [55.5], "k-means": [52.2], "Nearest labelled mean": [57.5] },
          onAll: { paper: [59.2, 47.6], prototype: { published: [55.0, 41.8], defaults: [61.2, 44.2] } },
        },
      ],
    },
  ],
  findings: [
    `The paper's accuracy roughly reproduces, but the nearest labelled mean is more accurate than either setting.`,
  ],
};

const cdnmf = {
  method: "cdnmf",
  about: `The published figures are from Tables 1 and 3. Under the squared loss the paper's \`lambda\` is 1 on Yale and 0.1 on
    ORL. The default start leans each component towards the mean of its class, which the prototype's does not.`,
  variants: [
    {
      name: "Squared loss",
      published: { init: "random", lambda: 1, tolerance: 0 },
      rows: [
        {
          data: yaleOneLabel,
          onAll: { paper: [63.8, 51.5], prototype: { published: [52.6, 37.4], defaults: [52.3, 35.7] } },
        },
        {
          data: orlOneLabel,
          published: { lambda: 0.1 },
          onAll: { paper: [83.2, 80.8], prototype: { published: [75.4, 70.2], defaults: [75.2, 67.5] } },
        },
      ],
    },
    {
      name: "KL",
      options: { loss: "kl" },
      published: { init: "random", lambda: 10, tolerance: 0 },
      rows: [
        {
          data: yaleOneLabel,
          onAll: { paper: [67.8, 58.4], prototype: { published: [55.8, 42.5], defaults: [56.1, 38.7] } },
        },
        {
          data: orlOneLabel,
          onAll: { paper: [81.8, 79.0], prototype: { published: [69.7, 61.3], defaults: [74.1, 65.8] } },
        },
      ],
    },
  ],
  findings: [`None of the published figures reproduces. On ORL, k-means with no labels at all does as well or better.`],
};

const dcnmf = {
  method: "dcnmf",
  about: `The published figures are from Tables 3 and 5. The paper labels the first 20% of each class, which in COIL20 is one
    arc of adjacent views.`,
  variants: [
    {
      published: { lambda: 100, mu: 100, maxIterations: 300 },
      rows: [
        {
          data: coil20FirstLabels,
          prototype: { published: [91.0], defaults: [91.0], "k-means": [78.7] },
          onAll: { paper: [83.5, 82.8], prototype: { published: [91.7, 93.2], defaults: [91.7, 93.2] } },
        },
        {
          data: coil20RandomLabels,
          prototype: { published: [94.6], defaults: [94.6] },
          onAll: { prototype: { published: [94.7, 95.8], defaults: [94.7, 95.8] } },
        },
      ],
    },
  ],
  findings: [
    `The published figure is passed, but \`gnmf\` with the same weight passes it too, with no labels and no feature graph.`,
  ],
};

export const family = {
  title: "Partly labelled methods",
  about: `The first table of each method scores the unlabelled samples only, beside a baseline with no factorisation: each
    sample, at length 1, takes the class whose labelled samples have the nearest mean. The papers also count the samples whose
    labels were given, which flatters a method. The second table scores the same fits that way, only to compare with them.`,
  tables: [cnmf, cdnmf, dcnmf].flatMap(scoredBothWays),
};
