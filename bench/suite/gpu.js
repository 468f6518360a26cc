import { Unavailable } from "./rows.js";

/** The adapter that partwise and both peers ask for. */
export async function requestAdapter() {
  const adapter = await globalThis.navigator?.gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw new Unavailable("There is no WebGPU adapter. Use a browser with WebGPU, on https or localhost.");
  return adapter;
}

export async function deviceAtDefaultLimits() {
  return (await requestAdapter()).requestDevice();
}

export function storageBuffer(device, floats) {
  const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
  return device.createBuffer({ size: floats * Float32Array.BYTES_PER_ELEMENT, usage });
}

/** A kernel with its `buffers` bound from 0 on, ready for `submit`. */
export async function prepareDispatch(device, { code, constants, buffers, groups }) {
  const compute = { module: device.createShaderModule({ code }), constants };
  const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute });
  const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
  return { pipeline, groups, bindGroup: device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }) };
}

export function submit(device, dispatches, times = 1) {
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  for (let turn = 0; turn < times; turn++) {
    for (const { pipeline, bindGroup, groups } of dispatches) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindGroup);
      pass.dispatchWorkgroups(groups);
    }
  }
  pass.end();
  device.queue.submit([encoder.finish()]);
}

export async function readFloats(device, buffer) {
  const staging = device.createBuffer({ size: buffer.size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(buffer, 0, staging, 0, buffer.size);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(GPUMapMode.READ);
  const values = new Float32Array(staging.getMappedRange().slice(0));
  staging.destroy();
  return values;
}
