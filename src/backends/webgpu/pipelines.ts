import commonShader from "../../../shaders/common.wgsl";
import { BackendError } from "../../matrix/errors.js";
import type { Chain, Step } from "../../plan/types.js";
import { chainCode } from "./chain.js";
import { STAGE_COMPUTE } from "./flags.js";
import type { Launch } from "./launchers.js";
import { expandTemplate } from "./template.js";

export interface Pipeline {
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
}

const JUST_THE_PRODUCT: Chain = [{ kind: "product" }];
const pipelinesByDevice = new WeakMap<GPUDevice, Map<string, Promise<Pipeline>>>();

function generatedCode({ shader, constants, chained }: Launch, { chain, chainOperands }: Step): string {
  const declarations = Object.entries(constants).map(([name, value]) => `const ${name} = ${value}u;`);
  // A team returns together or not at all, which the compiler cannot prove.
  if (constants.TEAMED) declarations.unshift("enable subgroups;", "diagnostic(off, subgroup_uniformity);");
  const fused = chain.length > 0 ? chain : JUST_THE_PRODUCT;
  if (chained) declarations.push(chainCode(fused, chainOperands.length, shader.storage.length + 1));
  return declarations.join("\n");
}

function shaderCode(launch: Launch, step: Step): string {
  const templates = [commonShader, ...(launch.includes ?? []), launch.shader].map(({ template }) => template);
  return `${generatedCode(launch, step)}\n${expandTemplate(templates.join("\n"), (name) => launch.constants[name])}`;
}

async function compile(device: GPUDevice, launch: Launch, step: Step): Promise<Pipeline> {
  const { name, storage } = launch.shader;
  const types: GPUBufferBindingType[] = [
    "uniform",
    ...storage.map(({ writable }) => (writable ? "storage" : "read-only-storage")),
    ...(launch.chained ? step.chainOperands : []).map(() => "read-only-storage" as const),
  ];
  // An automatic layout would drop any binding that a variant of the kernel does not use.
  const layout = device.createBindGroupLayout({
    entries: types.map((type, binding) => ({ binding, visibility: STAGE_COMPUTE, buffer: { type } })),
  });
  const module = device.createShaderModule({ label: name, code: shaderCode(launch, step) });
  try {
    const pipeline = await device.createComputePipelineAsync({
      label: name,
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module, entryPoint: "main" },
    });
    return { pipeline, layout };
  } catch (cause) {
    const { messages } = await module.getCompilationInfo();
    const details = [...messages].map(({ lineNum, message }) => `line ${lineNum}: ${message}`).join("\n") || cause;
    throw new BackendError(
      "device-error",
      `This device could not compile the kernel ${name}; pass backend: "wasm", and please report this.\n` +
        `${details}\n${generatedCode(launch, step)}`,
      { cause },
    );
  }
}

/** Compiled once for each device, whichever fit asks first. */
export function pipelineFor(device: GPUDevice, launch: Launch, step: Step): Promise<Pipeline> {
  const pipelines = pipelinesByDevice.get(device) ?? new Map<string, Promise<Pipeline>>();
  pipelinesByDevice.set(device, pipelines);
  const key = launch.shader.name + generatedCode(launch, step);
  const pipeline = pipelines.get(key) ?? compile(device, launch, step);
  pipelines.set(key, pipeline);
  return pipeline;
}
