import { coil20, coil20Subsets, isolet, orl, tdt2Subsets, yale } from "../common-trials.js";

const randomStart = { init: "random", unitRows: true, tolerance: 0 };

const nmf = {
  method: "nmf",
  about: "These papers give no clustering figures. Their rules run here from a random start, on rows of length 1.",
  variants: [
    {
      name: "HALS",
      published: { accelerate: false, maxIterations: 100, ...randomStart },
      rows: [
        { data: yale, prototype: { published: [42.0, 45.7], "k-means": [38.2, 43.4] } },
        { data: orl, prototype: { published: [61.4, 77.5], "k-means": [56.2, 74.4] } },
      ],
    },
    {
      name: "Multiplicative",
      options: { solver: "multiplicative" },
      published: { maxIterations: 200, ...randomStart },
      rows: [
        { data: yale, prototype: { published: [40.2, 44.7] } },
        { data: orl, prototype: { published: [58.6, 76.0] } },
        { data: coil20Subsets, prototype: { published: [78.5, 77.5], "k-means": [80.4, 81.5] } },
        { data: tdt2Subsets, prototype: { published: [97.1, 94.1], "k-means": [91.2, 91.2] } },
      ],
    },
    {
      name: "KL",
      options: { loss: "kl" },
      published: { maxIterations: 200, ...randomStart },
      rows: [
        { data: yale, prototype: { published: [44.0, 48.9] } },
        { data: orl, prototype: { published: [59.7, 75.9] } },
      ],
    },
  ],
  findings: [
    `On TDT2, accuracy turns on which topics are drawn. A float64 run of the multiplicative rule in NumPy, on our ten
    subsets, scores from 37 to 99 with a mean of 71.8. The prototype drew three. To cluster texts, pass
    \`unitRows: true\`, or the longest texts take up the components.`,
  ],
};

const semiNmf = {
  method: "semi-nmf",
  variants: [
    {
      published: { init: "kmeans", unitRows: true, maxIterations: 100, tolerance: 0 },
      rows: [{ data: isolet, prototype: { published: [66.0, 76.0], "k-means": [63.0, 77.0] } }],
    },
  ],
};

const symnmf = {
  method: "symnmf",
  variants: [
    {
      rows: [
        { data: yale, prototype: { defaults: [46.7, 52.6] } },
        { data: orl, prototype: { defaults: [64.2, 78.2] } },
        { data: coil20, prototype: { defaults: [63.5, 79.7], "k-means": [66.0, 75.5] } },
        { data: isolet, prototype: { defaults: [57.1, 77.7] } },
      ],
    },
  ],
};

const cf = {
  method: "cf",
  about: `The published figures are from Ye and Jin, Dual-graph regularized concept factorization for clustering, 2014,
    Tables 2, 3, 6 and 7. The method has no weight to set. Their TDT2 has 56 topics and ours the largest 30.`,
  variants: [
    {
      published: {},
      rows: [
        { data: coil20Subsets, paper: [66.3, 66.4], prototype: { published: [76.1, 73.2] } },
        { data: tdt2Subsets, paper: [73.6, 64.7], prototype: { published: [86.3, 87.4] } },
      ],
    },
  ],
};

export const family = { title: "Classic methods", tables: [nmf, semiNmf, symnmf, cf] };
