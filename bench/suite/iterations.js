import { expectClose } from "./agreement.js";
import { randomStart } from "./generate.js";
import { errorRow, speedUp } from "./rows.js";
import { interleave } from "./timing.js";

const CHECKED_ITERATIONS = 3;
const TOLERANCE = 1e-3;
/** partwise reads its objective this often, so a multiple of it counts that cost in the right proportion. */
const ITERATIONS_PER_CHECK = 10;
/** About how long the extra iterations should take, so that they stand clear of the noise in the set-up. */
const EXTRA_MS = 800;

/** Finding the count of iterations is also the warm-up. */
async function samplerFor({ name, fit }, maxIterations) {
  const paceOver = async (extra) => {
    const short = await fit(1);
    return ((await fit(1 + extra)).milliseconds - short.milliseconds) / extra;
  };
  let extra = CHECKED_ITERATIONS;
  for (let isSettled = false; !isSettled; ) {
    const affordable = EXTRA_MS / Math.max(await paceOver(extra), Number.MIN_VALUE);
    const wanted = Math.min(affordable, maxIterations, 10 * extra);
    isSettled = wanted < 2 * extra;
    extra = ITERATIONS_PER_CHECK * Math.ceil(wanted / ITERATIONS_PER_CHECK);
  }
  return { name, extra, sample: () => paceOver(extra) };
}

/**
 * Times a multiplicative iteration of partwise, the first of `openers`, against the others.
 *
 * An opener takes X and a start, and gives `{ name, fit, close? }`. `fit(iterations)` goes from data on the host to
 * `{ W, H, milliseconds }` on the host. The difference between a long fit and a short one leaves set-up out.
 */
export async function* compareIterations({ X, rank, label }, openers, { goal, repeats, maxIterations }) {
  const start = randomStart(X, rank);
  const contenders = [];
  try {
    const ours = await openers[0](X, start);
    contenders.push(ours);
    const expected = await ours.fit(CHECKED_ITERATIONS);
    for (const open of openers.slice(1)) {
      let other;
      try {
        other = await open(X, start);
        const actual = await other.fit(CHECKED_ITERATIONS);
        for (const factor of ["W", "H"]) {
          expectClose(`${other.name} and partwise on ${factor}`, actual[factor].data, expected[factor].data, TOLERANCE);
        }
        contenders.push(other);
      } catch (error) {
        other?.close?.();
        yield errorRow(other?.name ?? "A peer", error);
      }
    }
    if (contenders.length === 1) return;

    const samplers = [];
    for (const contender of contenders) samplers.push(await samplerFor(contender, maxIterations));
    const figures = await interleave(samplers, repeats);
    if (figures.some(({ median }) => median <= 0))
      throw new Error("Noise in the set-up hid the iterations; run again.");
    const isComplete = contenders.length === openers.length;
    yield {
      label,
      adapter: expected.adapter,
      figures,
      scores: [speedUp(figures[0], figures.slice(1), isComplete ? goal : undefined)],
      note: `Per iteration: a long fit less a fit of 1. Further iterations, in order: ${samplers.map(({ extra }) => extra).join(", ")}.`,
    };
  } finally {
    for (const contender of contenders) contender.close?.();
  }
}
