import { basename } from "node:path";
import type { Plugin } from "vite";
import { ResourceType, WgslReflect } from "wgsl_reflect/wgsl_reflect.module.js";
import { expandTemplate, type Shader } from "../../src/backends/webgpu/template.ts";

function reflect(name: string, source: string): Shader {
  const template = source.replace(/\/\/.*/g, "").replace(/^\s+/gm, "");
  // Bindings and parameters are the same for every tile size.
  const declarations = expandTemplate(template, () => 1).split("@compute")[0];
  const [resources = []] = new WgslReflect(declarations).getBindGroups();
  const [params, ...storage] = resources;
  if (params && (params.resourceType !== ResourceType.Uniform || storage.includes(undefined as never))) {
    throw new Error(`${name} must bind its parameters at 0, and its buffers from 1 on without a gap.`);
  }
  return {
    name,
    template,
    storage: storage.map((buffer) => ({ name: buffer.name, writable: buffer.access === "read_write" })),
    paramBytes: params?.size ?? 0,
    params: Object.fromEntries(
      (params?.members ?? []).map((member) => [
        member.name,
        { offset: member.offset, isFloat: member.type.name === "f32" },
      ]),
    ),
  };
}

/** Imports a `.wgsl` file as a `Shader`. Reflection happens here, so that `wgsl_reflect` never reaches users. */
export function wgsl(): Plugin {
  return {
    name: "partwise:wgsl",
    transform(source, id) {
      if (!id.endsWith(".wgsl")) return undefined;
      return { code: `export default ${JSON.stringify(reflect(basename(id), source))};`, map: null };
    },
  };
}
