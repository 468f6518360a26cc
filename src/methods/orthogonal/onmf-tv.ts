import { type GroupDraws, groupDraws } from "../../algorithms/draws.js";
import { startOption } from "../../fit/common-options.js";
import { coefficients, components, orthogonal } from "../../fit/factors.js";
import { largestComponent } from "../../fit/label-rules.js";
import { defineMethod } from "../../fit/method.js";
import { choice, integer, invalidOption, number } from "../../fit/option.js";
import { checkPixelOptions, pixelOptions, uploadDifferences } from "../../fit/pixel-options.js";
import { warnOfLockedZeros } from "../../fit/starts.js";
import { jointSolvers, type Segmentation } from "./joint-tv.js";
import { PENALTY_STOPPING } from "./onp-mf.js";
import { BASES, type Base, separated } from "./separated-tv.js";
import { namedStart } from "./starts.js";

const SOLVERS = ["palm", "ipalm", "spring", "mul1", "mul2", "separated"] as const;
const TUNABLE = ["smoothing", "orthogonality", "coupling", "rounding", "denoisingSteps", "batches", "base"] as const;
type Tuning = Partial<Record<Exclude<(typeof TUNABLE)[number], "base">, number> & { base: Base }>;

const PROXIMAL = { smoothing: 0.03, orthogonality: 0.3, coupling: 0.3, denoisingSteps: 5 };
/** The options that each solver takes, with their defaults. */
const TUNINGS: Record<(typeof SOLVERS)[number], Tuning> = {
  palm: PROXIMAL,
  ipalm: PROXIMAL,
  spring: { ...PROXIMAL, batches: 4 },
  mul1: { smoothing: 0.06, orthogonality: 0.3, coupling: 0.3, rounding: 0.1 },
  mul2: { smoothing: 0.01, orthogonality: 0.3, rounding: 0.1 },
  separated: { smoothing: 0.5, denoisingSteps: 100, base: "kmeans" },
};
const JOINT_STOPPING = { maxIterations: 300, tolerance: 1e-6 };
const STOPPINGS: Partial<Record<string, typeof JOINT_STOPPING>> = {
  spring: { maxIterations: 75, tolerance: 0 },
  kmeans: { maxIterations: 0, tolerance: 0 },
  ding: { maxIterations: 300, tolerance: 0 },
  choi: { maxIterations: 300, tolerance: 0 },
  "onp-mf": PENALTY_STOPPING,
};
/** A joint solver's denoising steps are written out one by one, for all the batches of an iteration. */
const MAX_WRITTEN_STEPS = 200;
const MAX_BATCHES = 40;

/** `deal` makes the batches of `spring`. It is a parameter so that recorded batches can be replayed. */
export const onmfTvWith = (deal: GroupDraws) =>
  defineMethod({
    id: "onmf-tv",
    title: "Orthogonal NMF with total variation",
    family: "orthogonal",
    about:
      "Segments of an image whose pixels are spectra, as in hyperspectral or mass spectrometry imaging. X has a row for each pixel, and `grid` or `coordinates` says where it lies. Each column of W is a membership map that total variation makes piecewise flat, and label j is the largest map at the pixel. Memory is linear in the pixels.",
    objective:
      "1/2 ‖X − W H‖² + σ₁/2 ‖I − Zᵀ W‖² + σ₂/2 ‖Z − W‖² + τ TV(W), with W, H and a twin Z of W all nonnegative. `mul1` halves the last term. `mul2` has σ₁/4 ‖I − Wᵀ W‖² for the two terms in Z. `separated` reports the objective of its base, before smoothing. Below, e = ‖X‖² / k and u = √(k / n)",
    sources: [
      "Fernsel, Spatially coherent clustering based on orthogonal nonnegative matrix factorization, 2021",
      "Beck and Teboulle, Fast gradient-based algorithms for constrained total variation image denoising and deblurring problems, 2009",
    ],
    departures: [
      "The weights are relative to the size and the scale of X. The paper's are absolute, and belong to one data set; divide them by e, or by e u, to use them here.",
      "The start is k-means, on the leading `rank` + 20 singular directions of X. The paper's is `svd`, which segments worse. The start matters more than the solver.",
      "`mul2` takes the exact gradient of the total variation and splits it by sign. The paper puts central differences in the numerator, which fails under strong smoothing.",
      "`spring` scales the total variation by the batch's share, as it does the other terms, so one `smoothing` serves all three proximal solvers.",
      "`spring` masks the rest of X out of each batch, so an iteration costs as much as `batches` of `palm`. Its default number of iterations makes up for that.",
      "`ipalm` uses the momentum (t − 1) / (t + 2), which the paper does not spell out.",
      "A tie between maps goes to the first, and X is not floored, so a sparse X stays sparse.",
    ],
    accepts: { signed: false, sparse: true },
    defaults: {
      maxIterations: "300; 75 for `spring`, 5000 for the base `onp-mf`, and 0 for the base `kmeans`",
      tolerance:
        "0.000001; 0 for `spring` and the bases `ding` and `choi`; and for the base `onp-mf`, to that method's own rule",
      unitRows: false,
    },
    factors: { W: orthogonal(coefficients), H: components },
    startFactors: { Z: coefficients },
    scaleOn: "H",
    componentsAreClusters: true,
    options: {
      ...pixelOptions,
      solver: choice(SOLVERS, {
        default: "palm",
        about:
          "Proximal steps (`palm`), with momentum (`ipalm`) or on random batches (`spring`); the paper's two multiplicative rules; or `separated`, which smooths the result of `base` once and is the cheapest.",
      }),
      smoothing: number({
        min: 0,
        about:
          "τ / (e u): by default 0.03, but 0.06 for `mul1` and 0.01 for `mul2`. For `separated` it is a share of ‖W‖ / √n, by default 0.5. Fine detail needs less, and too much can empty a cluster.",
      }),
      orthogonality: number({ min: 0, about: "σ₁ / e, by default 0.3. Not for `separated`." }),
      coupling: number({ min: 0, about: "σ₂ / e, by default 0.3. Not for `mul2` or `separated`." }),
      rounding: number({
        min: 1e-6,
        about:
          "For `mul1` and `mul2`: the slope, as a share of u, below which the total variation is rounded off. By default 0.1.",
      }),
      denoisingSteps: integer({
        min: 1,
        about: "Inner steps each time W is smoothed: by default 5 for the proximal solvers, and 100 for `separated`.",
      }),
      batches: integer({
        min: 1,
        max: MAX_BATCHES,
        about: "For `spring`: by default 4, or the shorter side of X if that is less.",
      }),
      base: choice(BASES, {
        about:
          "For `separated`: what finds the clusters, by default `kmeans`. `ding` and `choi` are the rules of `onmf`.",
      }),
      init: startOption(["kmeans", "svd", "random"], {
        factors: ["W", "H"],
        optional: ["Z"],
        about:
          "The start: by default `kmeans`, but `svd` for the base `onp-mf`. The base `kmeans` takes its clusters from it.",
      }),
    },

    resolve(options, call) {
      const { name, X } = call;
      const { solver } = options;
      checkPixelOptions(options, call);
      const given = TUNABLE.filter((option) => options[option] !== undefined);
      const stray = given.find((option) => !(option in TUNINGS[solver]));
      if (stray) throw invalidOption(`${name}: ${stray}`, `is of no use to solver "${solver}"; leave it out`);
      const tuning: Tuning = {
        ...TUNINGS[solver],
        ...Object.fromEntries(given.map((option) => [option, options[option]])),
      };
      const shorterSide = Math.min(X.rows, X.cols);
      if (options.batches && options.batches > shorterSide) {
        throw invalidOption(
          `${name}: batches`,
          `is ${options.batches}, but X is ${X.rows} x ${X.cols}; ask for at most ${shorterSide}`,
        );
      }
      const batches = tuning.batches && Math.min(tuning.batches, shorterSide);
      const written = (tuning.denoisingSteps ?? 0) * (batches ?? 1);
      if (!tuning.base && written > MAX_WRITTEN_STEPS) {
        throw invalidOption(
          `${name}: denoisingSteps`,
          `comes to ${written} in an iteration, and the limit is ${MAX_WRITTEN_STEPS}; lower it${batches ? " or batches" : ""}`,
        );
      }
      const stopping = STOPPINGS[tuning.base ?? solver] ?? JOINT_STOPPING;
      return {
        ...tuning,
        batches,
        init: options.init ?? (tuning.base === "onp-mf" ? "svd" : "kmeans"),
        maxIterations: options.maxIterations ?? stopping.maxIterations,
        tolerance: options.tolerance ?? stopping.tolerance,
      };
    },

    async model(problem, options) {
      const { engine, X, rank, squaredNorm } = problem;
      const { solver, init, base = "kmeans", batches = 1, denoisingSteps = 1 } = options;
      const { smoothing = 0, orthogonality = 0, coupling = 0, rounding = 0 } = options;
      const [energy, entry] = [squaredNorm / rank, Math.sqrt(rank / X.rows)];
      const task: Segmentation = {
        ...problem,
        differences: uploadDifferences(engine, options, "onmfTv"),
        start: namedStart(problem, init),
        smoothing: solver === "separated" ? smoothing : smoothing * energy * entry,
        orthogonality: orthogonality * energy,
        coupling: coupling * energy,
        rounding: rounding * entry,
        denoisingSteps,
        batches,
        deal: (count) => deal(engine, count, batches),
      };
      if (base === "ding" || base === "choi") warnOfLockedZeros(problem, init);
      const solving = solver === "separated" ? await separated(task, base, init === "svd") : jointSolvers[solver](task);
      return { ...solving, labels: largestComponent };
    },
  });

/** Segments an image whose pixels are the rows of X, into regions that hang together. */
export const onmfTv = /* @__PURE__ */ onmfTvWith(groupDraws);
