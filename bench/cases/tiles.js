import { multiplicative } from "../../src/algorithms/algebra.ts";
import { betaGradient } from "../../src/algorithms/divergence.ts";
import { Engine } from "../../src/backends/engine.ts";
import { isSoftware, leaseDevice } from "../../src/backends/webgpu/adapter.ts";
import { openWebGpu } from "../../src/backends/webgpu/index.ts";
import { profiles } from "../../src/backends/webgpu/profile.ts";
import { partwiseOn } from "../contenders/partwise.js";
import { expectClose } from "../suite/agreement.js";
import { loadDataSet } from "../suite/data-sets.js";
import { randomStart } from "../suite/generate.js";
import { errorRow, speedUp } from "../suite/rows.js";
import { calibrated, interleave } from "../suite/timing.js";

const CHECKED_ITERATIONS = 2;
const TOLERANCE = 1e-3;
const SAMPLE_MS = 150;
const PAUSE_MS = 10;

/** The values to try. A tile is rows by columns, and at rank 20 none can be wider than 20. */
const SWEEP = {
  product: ["1x20", "2x20", "4x4", "4x8", "4x20", "8x8", "8x20", "12x20"],
  crossProduct: ["4x4", "4x8", "4x20", "8x8", "8x20", "12x20"],
  heavyWorkgroup: [4, 16, 32, 64, 128, 256],
  invocations: [32, 1024, 16384, 65536],
};

function tileLimits(shape) {
  const [rows, cols] = shape.split("x").map(Number);
  return { sums: (rows * cols) / 4, maxVectors: cols / 4, maxRows: rows };
}

/** The adapter's own profile first, then the other built-in ones, then its own with one field changed. */
function candidates(own) {
  const builtIn = [own, ...Object.keys(profiles).filter((name) => name !== own)];
  const varied = Object.entries(SWEEP).flatMap(([field, values]) =>
    values
      .filter((value) => value !== profiles[own][field])
      .map((value) => ({
        name: `${own}, ${field} ${value}`,
        profile: { ...profiles[own], [field]: typeof value === "string" ? tileLimits(value) : value },
      })),
  );
  return [...builtIn.map((name) => ({ name: `${name} (built in)`, profile: profiles[name] })), ...varied];
}

async function checkedSampler(engine, data, start, expected) {
  const X = engine.upload(data);
  const loop = await engine.loop({ W: engine.upload(start.W), H: engine.upload(start.H) }, ({ W: oldW, H }) => {
    const W = multiplicative(oldW, betaGradient(X, oldW, H, 2));
    return { W, H: multiplicative(H.T, betaGradient(X.T, H.T, W.T, 2)).T };
  });
  await loop.run(CHECKED_ITERATIONS);
  expectClose("This shape and wasm", (await engine.read(loop.state.H)).data, expected.H.data, TOLERANCE);
  const marker = engine.upload({ rows: 1, cols: 1, data: [0] });
  // A read waits for all queued work.
  return calibrated((times) => loop.run(times).then(() => engine.read(marker)), SAMPLE_MS);
}

export async function* tiles(context) {
  const lease = await leaseDevice();
  const { X, rank, label } = await loadDataSet("COIL20", context);
  const start = randomStart(X, rank);
  const expected = await partwiseOn("wasm")(X, start).fit(CHECKED_ITERATIONS);
  const [engines, contenders] = [[], []];
  try {
    for (const { name, profile } of candidates(isSoftware(lease.info) ? "software" : "hardware")) {
      engines.push(new Engine(openWebGpu(lease, { profile })));
      try {
        contenders.push({ name, sample: await checkedSampler(engines.at(-1), X, start, expected) });
      } catch (error) {
        yield errorRow(name, error);
      }
    }
    if (contenders.length === 0) return;
    const figures = await interleave(contenders, context.repeats, PAUSE_MS);
    const ranked = figures.toSorted((first, second) => first.median - second.median);
    yield {
      label: `A multiplicative iteration: ${label}`,
      adapter: engines[0].session.adapter,
      figures: ranked,
      scores: [speedUp(ranked[0], [figures[0]])],
      note: "Fastest first. Each variant changes one field of the profile that this adapter gets.",
    };
  } finally {
    for (const engine of engines) engine.close();
  }
}
