// What a shader can do at best on this adapter. Rates are per millisecond.
// No one shape suits both GPUs and software adapters, so each limit is that of the best of a few.
import { prepareDispatch, storageBuffer, submit } from "../suite/gpu.js";
import { calibrated } from "../suite/timing.js";

const SAMPLE_MS = 100;
const WORKGROUP = 64;
const VECTOR_BYTES = 16;
const PEAK_INVOCATIONS = 2 ** 16;
/** Multiply-adds of a vec4 in one invocation, and in one turn of its loop. */
const PEAK_STEPS = 384;
const STEPS_PER_TURN = 96;

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

const peakCode = (chains) => `
  @group(0) @binding(0) var<storage, read_write> values: array<vec4f>;
  @compute @workgroup_size(${WORKGROUP})
  fn main(@builtin(global_invocation_id) id: vec3u) {
    let a = fract(values[id.x]) * 0.5;
    let b = a + 1.0;
    ${lines(chains, (chain) => `var s${chain} = b + ${chain + 1}.0;`)}
    for (var turn = 0; turn < ${PEAK_STEPS / STEPS_PER_TURN}; turn++) {
      ${lines(STEPS_PER_TURN, (step) => `s${step % chains} = fma(s${step % chains}, a, b);`)}
    }
    values[id.x] = ${lines(chains, (chain) => `s${chain} +`)} 0.25;
  }`;

const copyCode = (vectors) => `
  @group(0) @binding(0) var<storage, read> source: array<vec4f>;
  @group(0) @binding(1) var<storage, read_write> copy: array<vec4f>;
  @compute @workgroup_size(${WORKGROUP})
  fn main(@builtin(global_invocation_id) id: vec3u) {
    ${lines(vectors, (at) => `copy[id.x * ${vectors} + ${at}] = source[id.x * ${vectors} + ${at}];`)}
  }`;

export async function webGpuLimits(device) {
  const held = [];
  const allocate = (bytes) => {
    held.push(storageBuffer(device, bytes / Float32Array.BYTES_PER_ELEMENT));
    return held.at(-1);
  };
  const bestSampler = async (amount, shapes) => {
    let best = { rate: 0 };
    for (const shape of shapes) {
      const dispatch = await prepareDispatch(device, shape);
      const time = await calibrated((times) => {
        submit(device, [dispatch], times);
        return device.queue.onSubmittedWorkDone();
      }, SAMPLE_MS);
      const sample = async () => amount / (await time());
      const rate = await sample();
      if (rate > best.rate) best = { rate, sample };
    }
    return best.sample;
  };

  const values = allocate(PEAK_INVOCATIONS * VECTOR_BYTES);
  const peakShape = (chains) => ({ code: peakCode(chains), buffers: [values], groups: PEAK_INVOCATIONS / WORKGROUP });
  return {
    peakName: "peak",
    peak: await bestSampler(PEAK_INVOCATIONS * PEAK_STEPS * 4, [2, 3, 8].map(peakShape)),
    copy(workingSet) {
      const widths = [1, 16];
      const groupBytes = (vectors) => WORKGROUP * vectors * VECTOR_BYTES;
      const unit = groupBytes(Math.max(...widths));
      const half = unit * Math.ceil(workingSet / 2 / unit);
      const buffers = [allocate(half), allocate(half)];
      const shapes = widths.map((vectors) => ({
        code: copyCode(vectors),
        buffers,
        groups: half / groupBytes(vectors),
      }));
      return bestSampler(2 * half, shapes);
    },
    close() {
      for (const buffer of held) buffer.destroy();
    },
  };
}
