import type { Range } from "../matrix/survey.js";
import type { Dense, Matrix, MatrixInput } from "../matrix/types.js";
import type { CommonDefaults, CommonOptions, CommonTable } from "./common-options.js";
import type { FactorKind, FactorKinds } from "./factors.js";
import type { Model, Problem } from "./model.js";
import type { GivenOptions, OptionInfo, OptionTable, ParsedOptions } from "./option.js";
import type { Fit, Orthogonality } from "./result.js";
import type { ScaleOn } from "./scaling.js";

/** What `methods` lists: plain data. */
export interface MethodInfo {
  readonly id: string;
  readonly title: string;
  readonly family: "classic" | "graph" | "labelled" | "orthogonal" | "robust" | "deep" | "multiview";
  /** When to use it. */
  readonly about: string;
  readonly objective: string;
  /** Papers, by author, title and year. */
  readonly sources: readonly string[];
  /** Where it differs from its papers, and why. */
  readonly departures: readonly string[];
  readonly accepts: { readonly signed: boolean; readonly sparse: boolean };
  /** The matrices in its result. */
  readonly factors: readonly string[];
  readonly options: Readonly<Record<string, OptionInfo>>;
}

/** The data of a call whose options are being resolved. */
export interface Call {
  /** Starts each message. */
  readonly name: string;
  readonly X: Matrix;
  readonly range: Range;
}

/** What `resolve` may settle on the fit loop's behalf, beside the method's own options. */
export interface Settled {
  readonly rank?: number;
  readonly clusters?: number;
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly restarts?: number;
  readonly unitRows?: boolean;
  readonly unitColumnSums?: boolean;
}

type Parsed<Table> = ParsedOptions<CommonTable & Table>;
export type Options<Table, Resolved> = Omit<Parsed<Table>, keyof Resolved | keyof CommonOptions> &
  CommonOptions &
  Resolved;

export interface Definition<Table extends OptionTable, Kinds extends FactorKinds, Resolved, Extras>
  extends Omit<MethodInfo, "options" | "factors"> {
  readonly options: Table;
  readonly defaults: CommonDefaults;
  readonly factors: Kinds;
  /** What a start may hold beyond the factors of the result. */
  readonly startFactors?: Readonly<Record<string, FactorKind>>;
  readonly scaleOn: ScaleOn;
  /** Set if component j stands for cluster or class j. The rank may then exceed the columns of X. */
  readonly componentsAreClusters?: boolean;
  /** Set if the order of the components means something, so that they are not sorted by weight. */
  readonly keepsOrder?: boolean;
  /** Fills in the defaults that depend on other options, and refuses what cannot work. */
  resolve(options: Parsed<Table>, call: Call): Resolved & Settled;
  /** `extras` go into the result as they are. */
  model(problem: Problem, options: Options<Table, Resolved>): Promise<Model & { readonly extras?: Extras }>;
}

/** A method as its users see it. With `clusters`, the result has `labels`. */
export interface Method<Given = never, Result = unknown> {
  (X: MatrixInput, options: Given & { clusters: number }): Promise<Result & { readonly labels: Int32Array }>;
  (X: MatrixInput, options: Given): Promise<Result>;
  readonly info: MethodInfo;
}

type ResultOf<Table, Kinds, Resolved> = Omit<
  Fit<Omit<Options<Table, Resolved>, "device" | "signal" | "onProgress">>,
  "H" | "relativeError"
> & {
  readonly [Name in keyof Kinds]: Dense;
} & ("H" extends keyof Kinds ? Pick<Fit, "relativeError"> : unknown) &
  ([Extract<Kinds[keyof Kinds], { orthogonal: true }>] extends [never] ? unknown : Orthogonality) &
  (Resolved extends { clusters: number } ? { readonly labels: Int32Array } : unknown);

export type MethodOf<Table, Kinds, Resolved, Extras> = Method<
  GivenOptions<CommonTable & Table>,
  ResultOf<Table, Kinds, Resolved> & Extras
>;
