import { seededRandom } from "../../../src/matrix/random.ts";
import { gaussian, phantom } from "../../../test/support/phantom.js";
import { coil20, isolet, orl, yale } from "../common-trials.js";
import { dataSet, Isolet } from "../data-sets.js";
import { denseUnitRows, takeRows } from "../matrices.js";
import { range, whole } from "../protocols.js";
import { ACC } from "../scores.js";

const trec = (name, about) =>
  dataSet({ name, about, credit: "NIST's TREC assessors; prepared for CLUTO by Karypis's group" });
const Tr11 = trec("tr11", "414 texts on 9 topics, sparse counts of 6429 terms");
const Tr23 = trec("tr23", "204 texts on 6 topics, sparse counts of 5832 terms");
const Tr41 = trec("tr41", "878 texts on 10 topics, sparse counts of 7454 terms");
const Tr45 = trec("tr45", "690 texts on 10 topics, sparse counts of 8261 terms");
const UCIPixels = dataSet({
  name: "UCI-pix",
  file: "UCI.mat",
  about: "2000 handwritten digits, the 240 pixel averages",
  credit: "Duin, van Breukelen and others, TU Delft, 1998",
  pick: ({ X, y }) => [X[0], y],
});
const firstView = (name, about) =>
  dataSet({ name, about, credit: "Greene and Cunningham, University College Dublin", pick: ({ X, y }) => [X[0], y] });
const BBCSport = firstView("BBCSport", "544 articles on 5 sports, the first view");
const ThreeSources = firstView("3Sources", "169 news stories on 6 topics, the first view");
const Samson = dataSet({
  name: "Samson",
  about: "95 x 95 pixels of soil, trees and water in 156 bands; a class is the largest estimated abundance",
  credit: "Florida Environmental Research Institute; abundances by Zhu and others, 2014",
});

const [tr11, tr23, tr41, tr45] = [Tr11, Tr23, Tr41, Tr45].map((texts) => whole(texts, 10));
/** For methods that draw nothing. */
const [tr11Once, tr23Once, tr41Once] = [Tr11, Tr23, Tr41].map((texts) => whole(texts, 1));
const uciPixels = whole(UCIPixels, 3);

function derived(protocol, name, change) {
  return { ...protocol, name, trials: () => protocol.trials().map((trial) => ({ ...trial, ...change(trial) })) };
}

function takeColumns(X, picks) {
  const data = new Float64Array(X.rows * picks.length);
  return {
    rows: X.rows,
    cols: picks.length,
    data: data.map((_, at) => X.data[Math.floor(at / picks.length) * X.cols + picks[at % picks.length]]),
  };
}

/** Whether each of the 500 terms that most texts have is in a text. */
const presence = (texts) =>
  derived(whole(texts, 3), `${texts.name}, 500 terms, binary`, ({ X: counts }) => {
    const { rows, cols, data } = denseUnitRows(counts);
    const X = { rows, cols, data: data.map(Math.sign) };
    const spread = range(cols).map((col) => range(rows).reduce((sum, row) => sum + X.data[row * cols + col], 0));
    return {
      X: takeColumns(
        X,
        range(cols)
          .sort((first, second) => spread[second] - spread[first])
          .slice(0, 500),
      ),
    };
  });

const phantoms = {
  name: "Phantom",
  repeats: "5 images",
  trials: () =>
    range(5).map((seed) => {
      const grid = { width: 40, height: 40 };
      return { ...phantom(grid, 60, 5, seed), seed, options: { clusters: 5, grid } };
    }),
};

const noisySamson = derived(whole(Samson, 2), "Noisy Samson", ({ X, truth, seed, options }) => {
  const pixels = range(48 * 48).map((pixel) => 2 * (95 * Math.floor(pixel / 48) + (pixel % 48)));
  const clean = denseUnitRows(takeRows(X, pixels));
  const random = seededRandom(seed, 2001);
  return {
    X: { ...clean, data: clean.data.map((value) => Math.max(0, value * Math.sqrt(X.cols) + gaussian(random))) },
    truth: Int32Array.from(pixels, (pixel) => truth[pixel]),
    options: { ...options, grid: { width: 48, height: 48 } },
  };
});

const squaredError = {
  name: "squared error",
  of: ({ relativeError }) => relativeError ** 2,
  format: (value) => value.toFixed(3),
  fallsShort: (ours, theirs) => ours > 1.03 * theirs,
};
const variance = {
  name: "variance",
  of: ({ W }) => W.data.reduce((sum, value) => sum + value * value, 0) / W.rows,
  format: (value) => value.toPrecision(3),
  fallsShort: (ours, theirs) => ours < 0.97 * theirs,
};

const onmf = {
  method: "onmf",
  scores: [ACC],
  about: `ACC alone. The published figures are those of Pompili and others, Table 3, for Choi's rule from an SVD start on
    raw counts. They run to convergence, and we run 300 iterations.`,
  variants: [
    {
      name: "Ding",
      published: { unitRows: false },
      rows: [
        { data: tr11Once, prototype: { published: [47.6], defaults: [61.1] } },
        { data: tr23Once, prototype: { published: [37.7], defaults: [42.2] } },
      ],
    },
    {
      name: "Choi",
      options: { rule: "choi" },
      published: { unitRows: false },
      rows: [
        { data: tr11Once, paper: [50.2], prototype: { published: [46.4], defaults: [54.1] } },
        { data: tr23Once, paper: [32.8], prototype: { published: [37.3], defaults: [38.7] } },
      ],
    },
  ],
};

const emOnmf = {
  method: "em-onmf",
  baselines: [],
  scores: [ACC],
  about:
    "ACC alone, against Table 3 of the paper, which is a mean over single starts on raw counts. The next table has k-means.",
  variants: [
    {
      published: { unitRows: false, restarts: 1 },
      rows: [
        { data: tr11, paper: [42.4], prototype: { published: [40.1] } },
        { data: tr23, paper: [40.7], prototype: { published: [41.5] } },
        { data: tr41, paper: [53.2], prototype: { published: [55.8] } },
        { data: tr45, paper: [41.4], prototype: { published: [41.7] } },
      ],
    },
  ],
};

const onpMf = {
  method: "onp-mf",
  scores: [ACC],
  about: "ACC alone, against Table 3 of the paper. Both columns are on raw counts, and k-means is not.",
  variants: [
    {
      published: { multiplierStep: 100, firstPenalty: 0.01 },
      rows: [
        { data: tr11Once, paper: [46.1], prototype: { published: [44.0], defaults: [46.9] } },
        { data: tr23Once, paper: [40.7], prototype: { published: [40.2], defaults: [38.7] } },
        { data: tr41Once, paper: [43.1], prototype: { published: [40.8], defaults: [39.1] } },
      ],
    },
  ],
  findings: [
    "On Swimmer, with pixels as rows, both settings recover the torso and all 16 limbs. `npm run test:data` checks that.",
  ],
};

const plainSearch = (maxIterations) => ({
  refinements: 0,
  sketchRank: 4,
  candidates: 100,
  maxIterations,
  tolerance: 0,
});

const onmfSubspace = {
  method: "onmf-subspace",
  scores: [squaredError],
  baselines: [],
  about: `‖X − W H‖² / ‖X‖², where lower is better, against Table 2 of the paper, with 6 clusters. The paper does not say
    how many candidates it tried.`,
  variants: [
    {
      published: plainSearch(11),
      rows: [
        {
          data: uciPixels,
          options: { clusters: 6 },
          paper: [0.2615],
          prototype: { published: [0.281], defaults: [0.242] },
        },
      ],
    },
  ],
};

const onmfSubspaceClusters = {
  method: "onmf-subspace",
  title: "Clusters",
  baselines: [],
  scores: [ACC],
  about: "ACC alone. The texts have `unitRows: true`.",
  variants: [
    {
      published: plainSearch(11),
      rows: [
        { data: uciPixels, prototype: { published: [44.1], defaults: [68.8] } },
        { data: tr11, options: { unitRows: true }, prototype: { published: [52.2], defaults: [54.3] } },
      ],
    },
  ],
};

const nnpca = {
  method: "nnpca",
  scores: [variance],
  baselines: [],
  about:
    "The variance that 5 components explain, against Table 1 of the paper. Its Isolet has one row fewer than ours.",
  variants: [
    {
      published: plainSearch(50),
      rows: [
        { data: uciPixels, options: { rank: 5 }, paper: [524], prototype: { published: [506], defaults: [543] } },
        {
          data: whole(Isolet, 3),
          options: { rank: 5 },
          paper: [45.5],
          prototype: { published: [45.6], defaults: [47.5] },
        },
      ],
    },
  ],
};

const images = (published, defaults) =>
  [phantoms, noisySamson].map((data, place) => ({
    data,
    prototype: { published: published && [published[place]], defaults: [defaults[place]] },
  }));
const joint = (solver, fromSvd, defaults) => ({
  name: solver,
  options: { solver },
  published: { init: "svd" },
  rows: images(fromSvd, defaults),
});
const separated = (base, defaults, options) => ({
  name: `separated, ${base}`,
  options: { solver: "separated", base, ...options },
  rows: images(undefined, defaults),
});

const onmfTv = {
  method: "onmf-tv",
  scores: [ACC],
  about: `ACC alone. The paper's data is not public, so "Paper's settings" means only its SVD start. Phantom is generated:
    40 x 40 pixels in 60 bands, with 5 classes in 10 Voronoi cells. Noisy Samson is every second row and column of Samson,
    with spectra of root mean square 1. Both get Gaussian noise of deviation 1, clipped at 0. The default weights were chosen
    in the prototype by their ACC on another phantom of this kind.`,
  variants: [
    joint("palm", [92.8, 74.2], [98.8, 89.8]),
    joint("ipalm", [92.8, 70.2], [98.4, 89.2]),
    joint("spring", [91.1, 75.2], [99.1, 89.7]),
    joint("mul1", [93.2, 68.2], [98.8, 89.6]),
    joint("mul2", [92.6, 68.2], [98.4, 90.8]),
    separated("kmeans", [98.2, 90.3]),
    separated("em-onmf", [98.1, 90.3]),
    separated("ding", [98.8, 88.8]),
    separated("choi", [90.8, 60.2], { init: "svd" }),
    separated("onp-mf", [89.7, 75.0]),
    { name: "palm, no smoothing", options: { smoothing: 0 }, rows: [{ data: phantoms }, { data: noisySamson }] },
  ],
  findings: [
    `Total variation gains over 25 points on the phantom, and about 1 on Samson at this level of noise. On Samson the start
    matters more than the solver, and the paper's lead of the proximal solvers over \`separated\` does not show.`,
  ],
};

const sonmf = {
  method: "sonmf",
  about: "The paper has no clustering figures.",
  variants: [
    {
      name: "Squared loss",
      published: { solver: "cayley", firstStep: 0.5, tolerance: 0 },
      rows: [
        { data: yale, prototype: { published: [40.2, 47.4], defaults: [38.0, 45.3] } },
        { data: orl, prototype: { published: [58.7, 74.9], defaults: [58.2, 75.1] } },
        { data: coil20, prototype: { published: [65.1, 75.1], defaults: [63.6, 75.4] } },
        { data: isolet, prototype: { published: [62.6, 76.4], defaults: [63.9, 76.5] } },
        { data: whole(BBCSport, 3), prototype: { published: [84.9, 70.4], defaults: [84.9, 70.4] } },
      ],
    },
    {
      name: "Bernoulli loss",
      options: { loss: "bernoulli", tolerance: 0 },
      published: { solver: "cayley" },
      rows: [
        { data: presence(BBCSport), prototype: { published: [68.9, 54.2], defaults: [64.2, 55.8] } },
        { data: presence(ThreeSources), prototype: { published: [53.5, 46.8], defaults: [54.2, 49.2] } },
      ],
    },
  ],
};

export const family = {
  title: "Orthogonal methods",
  tables: [onmf, emOnmf, onpMf, onmfSubspace, onmfSubspaceClusters, nnpca, onmfTv, sonmf],
};
