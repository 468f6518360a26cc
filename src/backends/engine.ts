import { type Expr, input } from "../expression/expr.js";
import { Source } from "../expression/source.js";
import { leaves, type Tree, type TreeOf, withLeaves } from "../expression/tree.js";
import { type RowScale, storedCount } from "../matrix/csr.js";
import { invariant } from "../matrix/errors.js";
import { type Dense, isSparse, type Matrix } from "../matrix/types.js";
import type { PlanSummary } from "../plan/explain.js";
import type { Checkpoint, Program, Session } from "./session.js";

/** A step that was traced once, with the state that it updates on the back end. */
export interface Loop<State extends Tree> {
  /** Always stands for the newest values. */
  readonly state: State;
  run(iterations: number): Promise<void>;
  summarise(X: Expr): PlanSummary | undefined;
}

type Resource = Source | Program;

function sourceOf({ primitive }: Expr): Source | undefined {
  return primitive.kind === "input" ? primitive.source : undefined;
}

/** Evaluates expressions on one back end, and owns the memory that this takes. Use it from one task at a time. */
export class Engine {
  readonly session: Session;
  readonly checkpoint: Checkpoint;
  /** Oldest first, so that a scope owns a tail of the list. */
  readonly #held: Resource[] = [];

  constructor(session: Session, signal?: AbortSignal) {
    this.session = session;
    this.checkpoint = () => signal?.throwIfAborted();
  }

  upload(matrix: Matrix, scale: RowScale = 1): Expr {
    const source = this.#hold(new Source(matrix, { stored: isSparse(matrix) ? storedCount(matrix) : undefined }));
    this.session.upload(source, matrix, scale);
    return input(source);
  }

  /** Evaluates now and keeps the values on the back end. */
  async compute<Values extends Tree>(values: Values): Promise<Values> {
    const outputs = leaves(values);
    const targets = this.#targetsFor(outputs, false);
    await this.#assign(outputs, targets);
    return withLeaves(values, targets.map(input)) as Values;
  }

  async read<Values extends Tree>(values: Values): Promise<TreeOf<Values, Dense>> {
    const results = await this.temporarily(async () => {
      const outputs = leaves(values);
      const pending = outputs.filter((output) => !sourceOf(output));
      const targets = this.#targetsFor(pending, false);
      if (pending.length > 0) await this.#assign(pending, targets);
      return this.session.read(outputs.map((output) => sourceOf(output) ?? targets[pending.indexOf(output)]));
    });
    return withLeaves(values, results) as TreeOf<Values, Dense>;
  }

  async readNumber(scalar: Expr): Promise<number> {
    return (await this.read(scalar)).data[0];
  }

  /** Plans scalars once, for reading again and again as a loop goes on. */
  async watch(scalars: readonly Expr[]): Promise<() => Promise<number[]>> {
    const targets = this.#targetsFor(scalars, false);
    const program = this.#hold(await this.session.compile(scalars, targets));
    return async () => {
      await program.run(1, this.checkpoint);
      return (await this.session.read(targets)).map(({ data }) => data[0]);
    };
  }

  /** With `consume`, the start is discarded as soon as it has been copied. */
  async loop<State extends Tree>(
    start: State,
    step: (state: State) => State,
    { consume = false } = {},
  ): Promise<Loop<State>> {
    const variables = this.#targetsFor(leaves(start), true);
    const state = withLeaves(start, variables.map(input)) as State;
    await this.#assign(leaves(start), variables);
    if (consume) this.discard(start);
    const program = this.#hold(await this.#compile(leaves(step(state), start), variables));
    return {
      state,
      run: (iterations) => program.run(iterations, this.checkpoint),
      summarise(X) {
        const source = sourceOf(X);
        return source && program.summarise(source);
      },
    };
  }

  /** Runs `work`, evaluates what it returns, and frees everything else that it made. */
  async scope<Values extends Tree>(work: () => Promise<Values>): Promise<Values> {
    const first = this.#held.length;
    const values = await work();
    const last = this.#held.length;
    const kept = await this.compute(values);
    this.#release(this.#held.splice(first, last - first));
    return kept;
  }

  /** Like `scope`, for work whose result is on the host. */
  async temporarily<Result>(work: () => Promise<Result>): Promise<Result> {
    const first = this.#held.length;
    try {
      return await work();
    } finally {
      this.#release(this.#held.splice(first));
    }
  }

  /** Frees what `upload`, `compute` or `scope` returned, ahead of its scope. */
  discard(values: Tree): void {
    this.#release(leaves(values).flatMap((value) => sourceOf(value) ?? []));
  }

  close(): void {
    this.#release(this.#held.splice(0));
    this.session.close();
  }

  #targetsFor(outputs: readonly Expr[], varies: boolean): Source[] {
    return outputs.map((output) => this.#hold(new Source(output, { varies })));
  }

  #compile(outputs: readonly Expr[], targets: readonly Source[]): Promise<Program> {
    for (const [index, output] of outputs.entries()) {
      const { rows, cols } = targets[index];
      invariant(output.rows === rows && output.cols === cols && !output.pattern, "state is dense and keeps its shape");
    }
    return this.session.compile(outputs, targets);
  }

  #assign(outputs: readonly Expr[], targets: readonly Source[]): Promise<void> {
    return this.temporarily(async () => this.#hold(await this.#compile(outputs, targets)).run(1, this.checkpoint));
  }

  #hold<Kind extends Resource>(resource: Kind): Kind {
    this.#held.push(resource);
    return resource;
  }

  #release(resources: readonly Resource[]): void {
    for (const resource of resources) {
      if (resource instanceof Source) this.session.release(resource);
      else resource.release();
    }
  }
}
