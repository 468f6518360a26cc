import type { Step } from "../../plan/types.js";
import type { Bindings, Routine } from "../planned/device.js";
import { chainConstants } from "./chain.js";
import type { FaultMonitor } from "./faults.js";
import { BufferUsage } from "./flags.js";
import { type Launch, launchesOf } from "./launchers.js";
import { bindingOf, type GpuMatrix, type GpuMemory } from "./memory.js";
import { pipelineFor } from "./pipelines.js";
import type { Profile } from "./profile.js";
import type { GpuStructure } from "./structure.js";

export interface Dispatch {
  readonly pipeline: GPUComputePipeline;
  readonly bindGroup: GPUBindGroup;
  readonly grid: readonly [x: number, y: number];
  readonly work: number;
}

export interface GpuRoutine extends Routine {
  readonly commands: readonly Dispatch[];
}

export interface GpuContext {
  readonly device: GPUDevice;
  readonly profile: Profile;
  readonly blockFloats: number;
  /** Workgroups in one dimension of a dispatch. */
  readonly maxGroups: number;
  readonly faults: FaultMonitor;
  readonly memory: GpuMemory;
}

/** The largest alignment that a device may ask of a uniform binding. Every `Params` fits in it. */
const PARAMS_PITCH = 256;

function writeParams(bytes: DataView, start: number, { shader, params, chained }: Launch, { chain }: Step): void {
  for (const [name, value] of Object.entries(params)) {
    const { offset, isFloat } = shader.params[name];
    if (isFloat) bytes.setFloat32(start + offset, value, true);
    else bytes.setUint32(start + offset, value, true);
  }
  for (const [index, value] of (chained ? chainConstants(chain) : []).entries()) {
    bytes.setFloat32(start + shader.params.constants.offset + 4 * index, value, true);
  }
}

function gridOf({ invocations, constants }: Launch, maxGroups: number): Dispatch["grid"] {
  const groups = Math.ceil(invocations / constants.WORKGROUP);
  const y = Math.ceil(groups / maxGroups);
  return [Math.ceil(groups / y), y];
}

/** Makes every pipeline, uniform and bind group that `steps` need, so that replaying them makes nothing. */
export async function bindSteps(
  steps: readonly Step[],
  bindings: Bindings<GpuMatrix, GpuStructure>,
  { device, profile, blockFloats, maxGroups, faults, memory }: GpuContext,
): Promise<GpuRoutine> {
  const owned = new Map<string, GPUBuffer>();
  const release = (): void => {
    for (const buffer of owned.values()) buffer.destroy();
  };
  const scratch = (name: string, floats: number): GPUBuffer => {
    const buffer = owned.get(`${name} ${floats}`) ?? memory.storage(floats);
    owned.set(`${name} ${floats}`, buffer);
    return buffer;
  };
  const resourceOf = (buffer: Launch["buffers"][number]): GPUBufferBinding =>
    "slot" in buffer ? bindingOf(bindings.buffer(buffer.slot), buffer) : { buffer };

  try {
    const jobs = steps.flatMap((step) => {
      const launches = launchesOf(step, { profile, blockFloats, structure: bindings.structure, scratch });
      return launches.map((launch) => ({ step, launch, work: step.work / launches.length }));
    });
    const pipelines = await Promise.all(
      faults.guard(() => jobs.map(({ launch, step }) => pipelineFor(device, launch, step))),
    );
    const commands = faults.guard(() => {
      const bytes = new DataView(new ArrayBuffer(Math.max(1, jobs.length) * PARAMS_PITCH));
      const uniforms = device.createBuffer({
        size: bytes.byteLength,
        usage: BufferUsage.UNIFORM | BufferUsage.COPY_DST,
      });
      owned.set("uniforms", uniforms);
      const dispatches = jobs.map(({ step, launch, work }, index): Dispatch => {
        writeParams(bytes, index * PARAMS_PITCH, launch, step);
        const resources = [
          { buffer: uniforms, offset: index * PARAMS_PITCH, size: launch.shader.paramBytes },
          ...[...launch.buffers, ...(launch.chained ? step.chainOperands : [])].map(resourceOf),
        ];
        const { pipeline, layout } = pipelines[index];
        const entries = resources.map((resource, binding) => ({ binding, resource }));
        const grid = gridOf(launch, maxGroups);
        return { pipeline, bindGroup: device.createBindGroup({ layout, entries }), grid, work };
      });
      device.queue.writeBuffer(uniforms, 0, bytes.buffer);
      return dispatches;
    });
    return { commands, dispatches: commands.length, release };
  } catch (error) {
    release();
    throw error;
  }
}
