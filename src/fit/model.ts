import type { Factors } from "../algorithms/algebra.js";
import type { Data } from "../algorithms/squared-error.js";
import type { Engine } from "../backends/engine.js";
import type { Expr } from "../expression/expr.js";
import type { Tree } from "../expression/tree.js";
import type { Random } from "../matrix/random.js";
import type { Warning } from "./result.js";

/** What to multiply by to get from the numbers on the back end, which are near 1, to the caller's. */
export interface Units {
  readonly X: number;
  readonly W: number;
  readonly H: number;
}

/** What a method is given to build its model from. */
export interface Problem extends Data {
  readonly engine: Engine;
  readonly rank: number;
  readonly mean: number;
  readonly units: Units;
  /** The caller's start, in the back end's units. */
  readonly given?: Factors;
  warn(warning: Warning): void;
}

export type State = Factors & { readonly [name: string]: Tree };

/** A method's algebra for one problem. `step` and `objective` are traced once. */
export interface Model<Own extends State = State> {
  /** `restart` counts from 0. Whatever this computes on the way is freed. */
  start(random: Random, restart: number): Own | Promise<Own>;
  step(state: Own): Own;
  /** `squaredError` gives ||X - W H||^2, worked out in whichever way is cheapest and exact enough. */
  objective(state: Own, squaredError: () => Expr): Expr;
  /** The objective in the caller's units is `units.X` to this power times the back end's. By default 2. */
  readonly degree?: number;
  /** For a state that carries its own error. Checks for convergence are then free, and come more often. */
  trackedError?(state: Own): Expr;
}
