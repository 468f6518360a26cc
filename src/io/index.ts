export { readMat } from "./mat/read.js";
export type { MatKinds, MatOptions, MatValue } from "./mat/types.js";
