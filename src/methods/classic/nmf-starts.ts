import { acceleratedStart, acceleratedStep, type Operator } from "../../algorithms/accelerated-hals.js";
import type { Factors } from "../../algorithms/algebra.js";
import { nndsvd } from "../../algorithms/nndsvd.js";
import type { Penalties } from "../../algorithms/penalty.js";
import { type Sketch, sketch, sketchWidth } from "../../algorithms/svd.js";
import type { Problem } from "../../fit/model.js";
import { balancedStart } from "../../fit/starts.js";
import { sketchStream } from "../../fit/streams.js";
import { storedCount } from "../../matrix/csr.js";
import type { Random } from "../../matrix/random.js";

const SKETCH_ITERATIONS = 40;
/** Iterating on the sketch pays when it is this many times smaller than X. */
const MIN_SKETCH_SAVING = 3;
/** The fill of nndsvda is not in proportion to the factors, so far from unit scale it is held within this of them. */
const MAX_FILL_RATIO = 1024;

interface StartOptions {
  readonly init: unknown;
  readonly seed: number;
  /** Set to run the first iterations on the sketch. */
  readonly warmUp?: Penalties;
}

async function iterateOnSketch(
  { engine }: Problem,
  { U, SV }: Sketch,
  start: Factors,
  penalties: Penalties,
): Promise<Factors> {
  const sketched: Operator = {
    times: (B) => U.dot(SV.T.dot(B)),
    transposeTimes: (B) => SV.dot(U.T.dot(B)),
    squaredNorm: await engine.readNumber(SV.square().sum()),
  };
  const loop = await engine.loop(acceleratedStart(sketched, start), (state) =>
    acceleratedStep(sketched, state, penalties, engine.session.epsilon),
  );
  await loop.run(SKETCH_ITERATIONS);
  return { W: loop.state.W, H: loop.state.H };
}

/** The start of each restart. An SVD gives one start only, so restarts after the first are random. */
export async function nmfStarts(
  problem: Problem,
  { init, seed, warmUp }: StartOptions,
): Promise<(random: Random, restart: number) => Promise<Factors>> {
  const { engine, X, host, rank, mean, units, given } = problem;
  if (given) return async () => given as Factors;
  const width = sketchWidth(X, rank);
  const penalties = MIN_SKETCH_SAVING * (X.rows + X.cols) * width <= storedCount(host) ? warmUp : undefined;
  const makeSketch = (): Promise<Sketch> => sketch(engine, X, width, sketchStream(seed));
  // Kept only where every restart uses it, and it is small beside X there.
  const kept = penalties && (await makeSketch());
  const fill =
    init === "nndsvda" ? mean * Math.min(MAX_FILL_RATIO, Math.max(1 / MAX_FILL_RATIO, units.X / units.W)) : 0;
  return async (random, restart) => {
    const isRandom = init === "random" || restart > 0;
    const start = isRandom ? balancedStart(problem, random) : nndsvd(engine, kept ?? (await makeSketch()), rank, fill);
    return kept && penalties ? iterateOnSketch(problem, kept, start, penalties) : start;
  };
}
