import { nmf } from "partwise";
import { describeShape, GROWING } from "../suite/data-sets.js";
import { growth } from "../suite/rows.js";
import { fitWithPace, interleave } from "../suite/timing.js";

export async function* scaling({ repeats }) {
  for (const [kind, { rows, rank, generate }] of Object.entries(GROWING)) {
    const options = { rank, backend: "wasm", solver: "multiplicative", maxIterations: 20 };
    const sizes = [generate(rows), generate(10 * rows)];
    const { adapter } = await fitWithPace(nmf, sizes[0], options);
    const contenders = sizes.map((X) => ({
      name: describeShape(X),
      sample: async () => (await fitWithPace(nmf, X, options)).iterationMs,
    }));
    const figures = await interleave(contenders, repeats);
    yield {
      label: `A multiplicative iteration: generated ${kind} data, rank ${rank}`,
      adapter,
      figures,
      scores: [growth(...figures, "time")],
    };
  }
}
