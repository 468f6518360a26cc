import type { Source } from "../../expression/source.js";
import { type PlanSummary, summarisePlan } from "../../plan/explain.js";
import type { Plan, Slot, Step } from "../../plan/types.js";
import type { Checkpoint, Program } from "../session.js";
import type { Device, Routine } from "./device.js";
import type { Store } from "./store.js";

/** A plan with its temporaries, bound once for each arrangement of the double buffers that it meets. */
export class PlannedProgram<Buffer, Structure> implements Program {
  readonly #device: Device<Buffer, Structure>;
  readonly #store: Store<Buffer, Structure>;
  readonly #plan: Plan;
  readonly #targets: readonly Source[];
  /** The sources that are read and whose front buffer can change. */
  readonly #variables: readonly Source[];
  /** The targets that are also read, and so are written to their back buffer. */
  readonly #swapped: readonly Source[];
  readonly #temporaries: Buffer[] = [];
  readonly #routines = new Map<string, Routine>();
  #setupIsDue: boolean;

  constructor(
    device: Device<Buffer, Structure>,
    store: Store<Buffer, Structure>,
    plan: Plan,
    targets: readonly Source[],
  ) {
    this.#device = device;
    this.#store = store;
    this.#plan = plan;
    this.#targets = targets;
    const slots = plan.steps.flatMap((step) => [...step.operands, ...step.chainOperands].map(({ slot }) => slot));
    this.#variables = [
      ...new Set(slots.flatMap((slot) => (slot.kind === "source" && slot.source.varies ? slot.source : []))),
    ];
    this.#swapped = targets.filter((target) => this.#variables.includes(target));
    this.#setupIsDue = plan.setup.length > 0;
  }

  /** Allocates and binds all that `run` will need, so that iterations do neither. */
  async prepare(): Promise<void> {
    for (const extent of this.#plan.temporaries) this.#temporaries.push(this.#store.allocate(extent));
    await this.#cycle();
  }

  async run(times: number, checkpoint: Checkpoint): Promise<void> {
    if (this.#setupIsDue) {
      this.#setupIsDue = false;
      await this.#device.run([await this.#routine("setup", this.#plan.setup, 0)], 1, checkpoint);
    }
    if (this.#plan.steps.length === 0 || times === 0) return;
    await this.#device.run(await this.#cycle(), times, checkpoint);
    if (times % 2 === 1) for (const target of this.#swapped) this.#store.swap(target);
  }

  summarise(X: Source): PlanSummary {
    const [{ dispatches }] = this.#routines.values();
    return summarisePlan(this.#plan, X, { dispatches, peakBytes: this.#store.bytes });
  }

  release(): void {
    for (const routine of this.#routines.values()) routine.release();
    this.#routines.clear();
    for (const buffer of this.#temporaries.splice(0)) this.#store.free(buffer);
  }

  /** The routines for the next run and, if buffers swap, for the one after. */
  async #cycle(): Promise<Routine[]> {
    const cycle: Routine[] = [];
    for (const turn of this.#swapped.length > 0 ? [0, 1] : [0]) {
      const arrangement = [...this.#variables, ...this.#targets].map((source) => this.#side(source, turn)).join("");
      cycle.push(await this.#routine(arrangement, this.#plan.steps, turn));
    }
    return cycle;
  }

  /** Which buffer holds the newest values of `source` after `turn` more runs. */
  #side(source: Source, turn: number): number {
    return (this.#store.front(source) + (this.#swapped.includes(source) ? turn : 0)) % 2;
  }

  async #routine(key: string, steps: readonly Step[], turn: number): Promise<Routine> {
    const routine =
      this.#routines.get(key) ??
      (await this.#device.bind(steps, {
        buffer: (slot) => this.#buffer(slot, turn),
        structure: (pattern) => this.#store.sparse(pattern).structure,
      }));
    this.#routines.set(key, routine);
    return routine;
  }

  #buffer(slot: Slot, turn: number): Buffer {
    switch (slot.kind) {
      case "source":
        return this.#store.side(slot.source, this.#side(slot.source, turn));
      case "result":
        return this.#store.side(this.#targets[slot.index], this.#side(this.#targets[slot.index], turn + 1));
      case "values":
        return this.#store.sparse(slot.pattern).values;
      case "temporary":
        return this.#temporaries[slot.index];
    }
  }
}
