import type { MethodInfo } from "../fit/method.js";
import { nmf } from "./classic/nmf.js";
import { gnmf } from "./graph/gnmf.js";

export const catalogue = [nmf, gnmf] as const;

/** Every method with its metadata. The export that runs one is its `id` in camelCase. */
export const methods: readonly MethodInfo[] = catalogue.map(({ info }) => info);
