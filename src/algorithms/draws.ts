// Fresh random numbers in every iteration, with no word from the host. Each entry circles an interval from a random
// place at a random pace, so any two iterations are independent. The sums are exact in float32, and so every back end
// meets the same draws.
import type { Engine } from "../backends/engine.js";
import type { Expr } from "../expression/expr.js";
import { denseFrom } from "../matrix/dense.js";
import type { Random } from "../matrix/random.js";
import type { Shape } from "../matrix/types.js";

/** A matrix that changes with each iteration. What `start` returns goes into the state. */
export interface Draws {
  start(random: Random): readonly Expr[];
  current(state: readonly Expr[]): Expr;
  next(state: readonly Expr[]): readonly Expr[];
}

export type DirectionDraws = (engine: Engine, shape: Shape) => Draws;
export type GroupDraws = (engine: Engine, count: number, groups: number) => Draws;

/** Places in a unit interval. Two turns of a circle up to 128 long then fit in float32's 24 bits. */
const PLACES = 2 ** 16;

const drawPlace = (random: Random, length: number): number => Math.floor(random() * length * PLACES) / PLACES;

function circling(length: number): Draws["next"] {
  return ([place, pace]) => {
    const ahead = place.add(pace);
    return [ahead.sub(length).add(ahead.less(length).mul(length)), pace];
  };
}

/** Tukey's lambda distribution with this shape is within about 1% of a normal one. */
const NEAR_NORMAL = 0.14;

/** Independent entries that are close to normal, with mean 0 and no set variance. */
export function normalDraws(engine: Engine, { rows, cols }: Shape): Draws {
  return {
    start: (random) => [0, 1].map(() => engine.upload(denseFrom(rows, cols, () => drawPlace(random, 1)))),
    current([place]) {
      const share = place.add(0.5 / PLACES);
      return share.pow(NEAR_NORMAL).sub(share.mul(-1).add(1).pow(NEAR_NORMAL));
    },
    next: circling(1),
  };
}

/** A column that deals `count` items into groups whose sizes differ by at most 1. An entry's whole part is its group. */
export function groupDraws(engine: Engine, count: number, groups: number): Draws {
  return {
    start(random) {
      const order = Int32Array.from({ length: count }, (_, item) => item);
      const [places, paces] = [new Float64Array(count), new Float64Array(count)];
      // The items of a random hand circle together, one group apart.
      for (let dealt = 0, place = 0, pace = 0; dealt < count; dealt++) {
        if (dealt % groups === 0) [place, pace] = [drawPlace(random, groups), drawPlace(random, groups)];
        const pick = dealt + Math.floor(random() * (count - dealt));
        places[order[pick]] = (place + dealt) % groups;
        paces[order[pick]] = pace;
        order[pick] = order[dealt];
      }
      return [places, paces].map((data) => engine.upload({ rows: count, cols: 1, data }));
    },
    current: ([place]) => place,
    next: circling(groups),
  };
}

/** 1 for the items that `groupDraws` put in `group`, else 0. */
export function inGroup(dealt: Expr, group: number): Expr {
  return dealt.less(group + 1).sub(dealt.less(group));
}
