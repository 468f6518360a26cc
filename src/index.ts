/// <reference types="@webgpu/types" preserve="true" />
export { accuracy, ari, type Labels, nmi, purity } from "./algorithms/scores.js";
export { type Explanation, explain } from "./fit/explain.js";
export type { MethodInfo } from "./fit/method.js";
export type { Fit, Progress, Warning } from "./fit/result.js";
export { BackendError, InputError, NumericalError, OptionError, PartwiseError } from "./matrix/errors.js";
export type { CsrMatrix, DenseMatrix, MatrixInput } from "./matrix/types.js";
export { methods } from "./methods/catalogue.js";
export { nmf } from "./methods/classic/nmf.js";
export { gnmf } from "./methods/graph/gnmf.js";
