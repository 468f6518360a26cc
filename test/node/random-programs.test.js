// Random algebra, planned and run on wasm, against the reference. Blocks and slices are shrunk until small shapes need them.
import { expect, test, vi } from "vitest";
import { openReference } from "../../src/backends/reference/index.ts";
import { openWasm } from "../../src/backends/wasm/index.ts";
import { constant, select } from "../../src/expression/expr.ts";
import { seededRandom } from "../../src/matrix/random.ts";
import { withEngine } from "../support/backends.js";
import { dense, distance, toCsr, uniform } from "../support/matrices.js";

vi.mock("../../src/backends/wasm/target.ts", async (original) => {
  const { target, ...rest } = await original();
  return {
    ...rest,
    target: { ...target, blockFloats: 200, maxBindings: 8, slices: (length) => (length > 20 ? 3 : 1) },
  };
});

const SIDES = [1, 3, 8, 37, 50];
const PROGRAMS = 400;

/** All values stay positive and near 1, so that every difference is a fault and not cancellation. */
function randomStep(engine, state, seed) {
  const random = seededRandom(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const made = [...state];
  const fresh = (rows, cols) => engine.upload(uniform(rows, cols, made.length + seed, 0.5));
  const sparse = (rows, cols) =>
    engine.upload(toCsr(dense(rows, cols, (row, col) => Number((row + 2 * col) % 3 === 0))));

  function build(rows, cols, depth) {
    const known = made.filter((expr) => expr.rows === rows && expr.cols === cols);
    const part = (height, width) => build(height, width, depth - 1);
    const spread = () => part(pick([rows, rows, 1]), pick([cols, cols, 1]));
    const inner = pick(SIDES);
    const leaves = [() => pick(known) ?? fresh(rows, cols), () => pick(known) ?? constant(0.7, { rows, cols })];
    const branches = [
      () => part(cols, rows).T,
      () => part(rows, cols).add(spread()).mul(0.5),
      () => part(rows, cols).mul(spread()).sqrt(),
      () => select(constant(1).less(2), part(rows, cols).max(spread()), 3),
      () => part(rows, inner).dot(part(inner, cols)).div(inner),
      () => sparse(rows, inner).dot(part(inner, cols)).div(inner).add(0.5),
      () =>
        sparse(rows, inner)
          .mul(part(rows, 3).dot(part(3, inner)))
          .dot(part(inner, cols))
          .div(inner)
          .add(0.5),
      () => part(rows, inner).rowSums().div(inner).mul(part(inner, cols).reduceColumns("max")),
      () => part(rows, cols).mul(part(inner, pick(SIDES)).reduce("min").min(1)),
    ];
    made.push(pick(depth === 0 || (known.length > 0 && random() < 0.25) ? leaves : branches)());
    return made.at(-1);
  }
  return state.map(({ rows, cols }) => build(rows, cols, 4));
}

function run(open, seed) {
  return withEngine(open, async (engine) => {
    const random = seededRandom(seed, 1);
    const side = () => SIDES[Math.floor(random() * SIDES.length)];
    const start = [0, 1, 2].map((index) => engine.upload(uniform(side(), side(), index, 0.5)));
    const loop = await engine.loop(start, (state) => randomStep(engine, state, seed));
    // An odd run and then another, so that both buffers of the state are used.
    await loop.run(1);
    await loop.run(2);
    return engine.read(loop.state);
  });
}

test("planning changes no value", async () => {
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const [actual, expected] = [await run(() => openWasm(1), seed), await run(openReference, seed)];
    for (const [index, result] of actual.entries())
      expect(distance(result, expected[index]), `seed ${seed}`).toBeLessThan(2e-5);
  }
});
