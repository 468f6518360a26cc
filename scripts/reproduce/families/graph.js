import { coil20, coil20Subsets, isolet, jaffe, orl, tdt2Subsets, yale } from "../common-trials.js";
import { Isolet, UCIFourier, USPS, YaleB } from "../data-sets.js";
import { classSubsets, samplesPerClass, whole } from "../protocols.js";

const isoletSubsets = classSubsets(Isolet, [4, 7, 10], 3);
const uciFourier = whole(UCIFourier, 3);
const usps = samplesPerClass(USPS, 200, 3);
const yaleB = whole(YaleB, 2);

const strong = { init: "unit", lambda: 100 };

const gnmf = {
  method: "gnmf",
  about: `The published figures are from Sun, Cai, Sun and Hong, Dual graph-regularized constrained nonnegative matrix
    factorization for image clustering, 2017, Tables 3 and 5. On the class subsets the paper's settings run 300 iterations, as Sun and others do.`,
  variants: [
    {
      name: "Sample graph",
      published: { solver: "multiplicative", ...strong, maxIterations: 100, tolerance: 0 },
      rows: [
        { data: yale, prototype: { published: [24.2, 27.7], defaults: [37.2, 43.8] } },
        { data: orl, prototype: { published: [45.5, 64.5], defaults: [60.8, 75.3] } },
        { data: coil20, prototype: { published: [80.0, 88.8], defaults: [69.8, 80.1] } },
        {
          data: coil20Subsets,
          published: { maxIterations: 300 },
          paper: [78.8, 78.8],
          prototype: { published: [93.5, 93.3] },
        },
      ],
    },
    {
      name: "Dual graph",
      options: { mu: 1 },
      published: { ...strong, mu: 100, maxIterations: 100, tolerance: 0 },
      rows: [
        { data: coil20, prototype: { published: [79.8, 89.0], defaults: [66.5, 75.9] } },
        {
          data: coil20Subsets,
          published: { maxIterations: 300 },
          paper: [80.5, 80.4],
          prototype: { published: [93.5, 93.3] },
        },
      ],
    },
  ],
  findings: [
    `The published setting is far better than the defaults on objects, and far worse on faces. The reported gain from the feature graph
    does not reproduce: with the published weights, the two forms score the same.`,
  ],
};

const lccf = {
  method: "lccf",
  about: "The published figures are from the same tables of Ye and Jin as those of `cf`.",
  variants: [
    {
      name: "Strong",
      published: { lambda: 100 },
      rows: [
        { data: coil20Subsets, paper: [71.3, 70.0], prototype: { published: [94.3, 95.4], defaults: [94.3, 95.4] } },
        { data: tdt2Subsets, paper: [83.4, 72.0], prototype: { published: [99.0, 96.3], defaults: [99.0, 96.3] } },
      ],
    },
    {
      name: "Light",
      options: { init: "random", lambda: 1 },
      rows: [
        { data: coil20Subsets, prototype: { defaults: [87.1, 86.6] } },
        { data: tdt2Subsets, prototype: { defaults: [89.5, 88.1] } },
      ],
    },
  ],
  findings: [
    `The gain over \`cf\` reproduces. The light form's gap to the prototype on COIL20 comes from the subsets: on ours, a
    float64 run in NumPy has an ACC of 78.4.`,
  ],
};

const gcf = {
  method: "gcf",
  about: "The published figures are from Tables 2, 3, 6 and 7. The paper's TDT2 has 56 topics and ours the largest 30.",
  variants: [
    {
      name: "Plain",
      published: { neighbours: 5, lambda: 100, mu: 100 },
      rows: [
        { data: coil20Subsets, paper: [74.9, 74.5], prototype: { published: [94.3, 95.4], defaults: [94.3, 95.4] } },
        { data: tdt2Subsets, paper: [87.7, 76.6], prototype: { published: [99.0, 96.3], defaults: [99.0, 96.3] } },
      ],
    },
    {
      name: "Weighted",
      options: { sampleWeights: "ncw" },
      published: { neighbours: 5, lambda: 100, mu: 100 },
      defaults: false,
      rows: [
        { data: coil20Subsets, paper: [77.7, 74.7], prototype: { published: [94.3, 95.5] } },
        { data: tdt2Subsets, paper: [98.4, 92.4], prototype: { published: [99.1, 96.5] } },
      ],
    },
    {
      name: "Signed",
      rows: [{ data: isoletSubsets, prototype: { defaults: [72.7, 80.1], "k-means": [83.2, 86.3] } }],
    },
    {
      name: "Signed, no graphs",
      options: { init: "random", lambda: 0, mu: 0 },
      rows: [{ data: isoletSubsets, prototype: { defaults: [81.5, 79.0] } }],
    },
  ],
  findings: [
    `The paper's gains do not reproduce. The feature graph leaves the scores of \`lccf\` as they are, and the weights move them
    by about a point, either way. On signed Isolet both forms lose to k-means. The prototype drew one Isolet subset of
    each size, and our gap to it without graphs is under two standard errors.`,
  ],
};

const gnmfosvSettings = { lambda: 100, alpha1: 0.01, alpha2: 1000, init: "random", maxIterations: 100, tolerance: 0 };

const gnmfosv = {
  method: "gnmfosv",
  about: `The published figures are from Tables 9 and 12. The paper's table for ORL repeats that for UCI-fou, so it is left
    out. The paper does not say how it scales the data, so its settings run both ways.`,
  variants: [
    {
      name: "Data as stored",
      published: { ...gnmfosvSettings, unitRows: false },
      defaults: false,
      rows: [
        { data: yale, paper: [45.9, 50.2], prototype: { published: [37.2, 44.1] } },
        { data: uciFourier, paper: [71.9, 65.7], prototype: { published: [61.6, 63.3], "k-means": [67.6, 64.7] } },
        { data: orl, prototype: { published: [55.8, 72.7] } },
        { data: jaffe, prototype: { published: [77.8, 78.1], "k-means": [94.4, 91.6] } },
        { data: coil20, prototype: { published: [72.8, 80.7] } },
      ],
    },
    {
      name: "Unit rows",
      published: gnmfosvSettings,
      rows: [
        { data: yale, paper: [45.9, 50.2], prototype: { published: [28.9, 34.3], defaults: [45.5, 48.8] } },
        { data: uciFourier, paper: [71.9, 65.7], prototype: { published: [54.2, 56.3], defaults: [69.1, 67.1] } },
        { data: orl, prototype: { published: [63.6, 78.1], defaults: [63.1, 78.5] } },
        { data: jaffe, prototype: { published: [83.1, 87.4], defaults: [96.4, 94.5] } },
        { data: coil20, prototype: { published: [42.7, 59.2], defaults: [71.5, 80.6] } },
      ],
    },
  ],
  findings: [
    `The published figures do not reproduce with the paper's own settings, under either scaling. The defaults come closer.`,
  ],
};

const semiGnmfscSettings = {
  rank: 30,
  neighbours: 20,
  lambda: 100,
  alpha: 1,
  init: "random",
  unitRows: false,
  tolerance: 0,
};

const semiGnmfsc = {
  method: "semi-gnmfsc",
  about: "The published figures are from Tables 2, 3 and 6, at rank 30.",
  variants: [
    {
      name: "Sparse H",
      published: semiGnmfscSettings,
      rows: [
        { data: coil20, paper: [82.7, 92.5], prototype: { published: [68.6, 78.8], defaults: [65.1, 76.5] } },
        { data: orl, paper: [49.3, 68.6], prototype: { published: [58.0, 74.8], defaults: [65.0, 78.9] } },
        { data: yale, paper: [40.5, 47.8], prototype: { published: [40.2, 43.3], defaults: [41.6, 47.5] } },
        { data: jaffe, published: false, prototype: { defaults: [95.5, 94.2] } },
        { data: isolet, published: false, prototype: { defaults: [66.8, 79.2] } },
      ],
    },
    {
      name: "Sparse W",
      options: { sparsity: "W" },
      published: semiGnmfscSettings,
      rows: [
        { data: coil20, paper: [81.3, 92.0], prototype: { published: [71.0, 81.5], defaults: [58.9, 72.1] } },
        { data: orl, paper: [50.8, 69.2], prototype: { published: [53.9, 70.9], defaults: [66.2, 79.2] } },
        { data: yale, paper: [39.8, 47.2], prototype: { published: [34.3, 38.0], defaults: [41.0, 46.3] } },
        { data: jaffe, published: false, prototype: { defaults: [95.1, 93.9] } },
        { data: isolet, published: false, prototype: { defaults: [71.1, 80.1] } },
      ],
    },
  ],
  findings: [
    `The published figures for COIL20 do not reproduce, and nor do those for Yale with a sparse W. Those for ORL are reached.`,
  ],
};

const structuredNmf = {
  method: "structured-nmf",
  about: `The published figures are from Table 4. The paper's data differs: its YaleB has 2242 images, its ORL is 112 x 92,
    and its USPS is another edition. For this method the prototype ran in float32.`,
  variants: [
    {
      name: "Cayley rule",
      options: { rule: "cayley" },
      published: { alpha: 0.01, beta: 100, tolerance: 0 },
      defaults: false,
      rows: [
        { data: yaleB, paper: [29.4, 40.7], prototype: { published: [29.5, 38.1], "k-means": [7.3, 7.9] } },
        { data: orl, paper: [70.3, 85.6], prototype: { published: [40.8, 62.7] } },
        { data: usps, paper: [75.3, 71.9], prototype: { published: [46.5, 40.8], "k-means": [46.0, 45.7] } },
        { data: yale, prototype: { published: [32.9, 39.3] } },
      ],
    },
    {
      name: "Multiplicative rule",
      rows: [
        { data: yaleB, prototype: { defaults: [29.1, 40.3] } },
        { data: orl, prototype: { defaults: [67.1, 81.0] } },
        { data: usps, prototype: { defaults: [41.4, 37.7] } },
        { data: yale, prototype: { defaults: [51.5, 55.8] } },
      ],
    },
  ],
  findings: [
    `YaleB reproduces. ORL and USPS do not, and on USPS neither rule beats k-means. The Cayley rule's gap to the prototype on
    USPS rests on three draws of the digits on either side, and its cause is not established.`,
  ],
};

export const family = { title: "Graph methods", tables: [gnmf, lccf, gcf, gnmfosv, semiGnmfsc, structuredNmf] };
