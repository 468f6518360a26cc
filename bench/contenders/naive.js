// The multiplicative iteration from textbook kernels. Like the engine, it binds once and reads nothing back as it goes.
import { deviceAtDefaultLimits, prepareDispatch, readFloats, storageBuffer, submit } from "../suite/gpu.js";
import { timed } from "../suite/timing.js";
import productCode from "./naive-product.wgsl?raw";
import updateCode from "./naive-update.wgsl?raw";

const WORKGROUP = 64;

const transposed = ({ buffer, rows, cols, rowStep, colStep }) => ({
  buffer,
  rows: cols,
  cols: rows,
  rowStep: colStep,
  colStep: rowStep,
});

export async function naiveKernels(data, start) {
  const device = await deviceAtDefaultLimits();
  const allocate = ({ rows, cols }) => ({
    buffer: storageBuffer(device, rows * cols),
    rows,
    cols,
    rowStep: cols,
    colStep: 1,
  });
  const pending = [];
  const dispatch = (code, operands, constants) => {
    const { rows, cols } = operands.at(-1);
    const buffers = operands.map(({ buffer }) => buffer);
    pending.push(prepareDispatch(device, { code, constants, buffers, groups: Math.ceil((rows * cols) / WORKGROUP) }));
  };
  const product = (A, B) => {
    const C = allocate({ rows: A.rows, cols: B.cols });
    const steps = { aRowStep: A.rowStep, aColStep: A.colStep, bRowStep: B.rowStep, bColStep: B.colStep };
    dispatch(productCode, [A, B, C], { rows: C.rows, cols: C.cols, depth: A.cols, ...steps });
    return C;
  };

  const [X, W, H] = [data, start.W, start.H].map(allocate);
  dispatch(updateCode, [product(X, transposed(H)), product(W, product(H, transposed(H))), W]);
  dispatch(updateCode, [product(transposed(W), X), product(product(transposed(W), W), H), H]);
  const iteration = await Promise.all(pending);

  const fit = async (iterations) => {
    device.queue.writeBuffer(X.buffer, 0, data.data);
    device.queue.writeBuffer(W.buffer, 0, start.W.data);
    device.queue.writeBuffer(H.buffer, 0, start.H.data);
    for (let done = 0; done < iterations; done++) submit(device, iteration);
    return { W: { data: await readFloats(device, W.buffer) }, H: { data: await readFloats(device, H.buffer) } };
  };
  return { name: "naive kernels", fit: (iterations) => timed(() => fit(iterations)), close: () => device.destroy() };
}
