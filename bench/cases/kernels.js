import { Engine } from "../../src/backends/engine.ts";
import { openReference } from "../../src/backends/reference/index.ts";
import { availableThreads } from "../../src/backends/wasm/helpers.ts";
import { openWasm } from "../../src/backends/wasm/index.ts";
import { leaseDevice } from "../../src/backends/webgpu/adapter.ts";
import { openWebGpu } from "../../src/backends/webgpu/index.ts";
import { input } from "../../src/expression/expr.ts";
import { Source } from "../../src/expression/source.ts";
import { wasmLimits } from "../limits/wasm.js";
import { webGpuLimits } from "../limits/webgpu.js";
import { expectClose } from "../suite/agreement.js";
import { formatNumber } from "../suite/format.js";
import { errorRow, score } from "../suite/rows.js";
import { calibrated, interleave } from "../suite/timing.js";
import { hotKernels } from "./hot-kernels.js";

const SAMPLE_MS = 80;
/** Only our own threads have to settle. */
const PAUSE_MS = 10;
const TOLERANCE = 1e-4;
/** From a count in a millisecond to billions in a second. */
const GIGA = 1e-6;

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, each]) => [key, change(each)]));

/** Plans a kernel alone. Its dense inputs are marked as varying, or the plan would hoist it and run it once. */
async function prepare(session, { inputs, build }) {
  const engine = new Engine(session);
  const sources = [];
  const hold = (matrix) => {
    sources.push(new Source(matrix, { varies: true }));
    return sources.at(-1);
  };
  const operands = mapValues(inputs, (matrix) => {
    if (matrix.indptr) return engine.upload(matrix);
    const source = hold(matrix);
    session.upload(source, matrix, 1);
    return input(source);
  });
  const output = build(operands);
  const target = hold(output);
  const program = await session.compile([output], [target]);
  const marker = engine.upload({ rows: 1, cols: 1, data: [0] });
  return {
    steps: program.summarise(target).steps,
    async run(times) {
      await program.run(times, engine.checkpoint);
      // A read waits for all queued work.
      await engine.read(marker);
    },
    read: () => engine.read(input(target)),
    close() {
      program.release();
      for (const source of sources) session.release(source);
      engine.close();
    },
  };
}

async function onReference({ inputs, checkedInputs = inputs, build }) {
  const engine = new Engine(await openReference());
  try {
    return await engine.read(build(mapValues(checkedInputs, (matrix) => engine.upload(matrix))));
  } finally {
    engine.close();
  }
}

/** Every operand read once, and the output written once. */
function leastBytes(matrices) {
  const words = matrices.map(({ data, indices }) => data.length + (indices?.length ?? 0));
  return Float32Array.BYTES_PER_ELEMENT * words.reduce((sum, count) => sum + count);
}

async function shareOfLimit(session, kernel, limits, { repeats, goal }) {
  const prepared = await prepare(session, kernel);
  try {
    await prepared.run(1);
    const [actual, expected] = [await prepared.read(), await onReference(kernel)];
    expectClose("The kernel and float64", actual.data.subarray(0, expected.data.length), expected.data, TOLERANCE);

    const bytes = leastBytes([...Object.values(kernel.inputs), actual]);
    const copy = await limits.copy(bytes);
    const contenders = [
      { name: "kernel", sample: await calibrated(prepared.run, SAMPLE_MS) },
      { name: limits.peakName, unit: "G madd/s", sample: async () => GIGA * (await limits.peak()) },
      { name: `copy in ${formatNumber(bytes / 1e6)} MB`, unit: "GB/s", sample: async () => GIGA * (await copy()) },
    ];
    const figures = await interleave(contenders, repeats, PAUSE_MS);
    const [time, peakRate, copyRate] = figures.map(({ median }) => median);
    const [arithmetic, traffic] = [kernel.multiplyAdds, bytes].map((count) => (GIGA * count) / time);
    const [ofPeak, ofCopy] = [arithmetic / peakRate, traffic / copyRate];
    const limit = ofPeak > ofCopy ? "peak multiply-adds" : "copy bandwidth";
    const kinds = new Set(prepared.steps.map((step) => step.split("(")[0]));
    const gathering = (GIGA * Float32Array.BYTES_PER_ELEMENT * kernel.gatheredValues) / time;
    const gathered = kernel.gatheredValues
      ? [score((100 * gathering) / copyRate, "%", "of copy bandwidth, in scattered reads")]
      : [];
    return {
      label: kernel.label,
      adapter: session.adapter,
      figures,
      scores: [score(100 * Math.max(ofPeak, ofCopy), "%", `of ${limit}`, goal), ...gathered],
      note: `${formatNumber(arithmetic)} G madd/s and ${formatNumber(traffic)} GB/s. Steps: ${[...kinds].join(", ")}.`,
    };
  } finally {
    prepared.close();
  }
}

async function* sharesOfLimit(context, openSession, limits, goal) {
  try {
    for (const kernel of await hotKernels(context)) {
      const settings = { repeats: context.repeats, goal };
      yield await shareOfLimit(await openSession(), kernel, limits, settings).catch((error) =>
        errorRow(kernel.label, error),
      );
    }
  } finally {
    await limits.close();
  }
}

export async function* wasmKernels(context) {
  yield* sharesOfLimit(context, openWasm, await wasmLimits(await availableThreads()), { atLeast: 60 });
}

export async function* webGpuKernels(context) {
  const lease = await leaseDevice();
  yield* sharesOfLimit(context, () => openWebGpu(lease), await webGpuLimits(lease.device));
}
