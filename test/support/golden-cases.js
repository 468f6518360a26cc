import * as partwise from "partwise";
import { orthogonalCases } from "./orthogonal-cases.js";

const files = import.meta.glob("../golden/*.json", { eager: true, import: "default" });

export const goldens = Object.fromEntries(Object.values(files).map((golden) => [golden.method, golden]));

const { cdnmf, cf, cnmf, dcnmf, gcf, gnmf, gnmfosv, lccf, nmf, semiGnmfsc, semiNmf, structuredNmf, symnmf } = partwise;

/** For each case, the method and the options that its `params` stand for. The graphs and labels are added to all. */
const calls = {
  "nmf-mu": (params) => [nmf, { ...params, solver: "multiplicative" }],
  "nmf-kl": (params) => [nmf, { ...params, loss: "kl" }],
  "nmf-hals": (params) => [nmf, params],
  gnmf: (params) => [gnmf, { ...params, solver: "multiplicative" }],
  "gnmf-hals": ({ lambda, unitH, inner }) => [gnmf, { lambda, unitComponents: unitH, innerSweeps: inner }],
  "dual-graph-nmf": (params) => [gnmf, params],
  "semi-nmf": (params) => [semiNmf, params],
  "semi-gnmfsc": ({ variant, ...params }) => [semiGnmfsc, { ...params, sparsity: "W" }],
  "semi-gnmfsc-u": ({ variant, inner, ...params }) => [semiGnmfsc, { ...params, innerSteps: inner }],
  symnmf: ({ beta }) => [symnmf, { damping: beta, input: "similarity", normalise: false }],
  cf: () => [cf, {}],
  lccf: (params) => [lccf, params],
  gcf: (params) => [gcf, params],
  "gcf-ncw": (params) => [gcf, params],
  "gcf-signed": (params) => [gcf, params],
  gnmfosv: (params) => [gnmfosv, params],
  snmf: (params) => [structuredNmf, { ...params, unitColumnSums: false }],
  "snmf-multiplicative": (params) => [structuredNmf, { ...params, unitColumnSums: false }],
  cnmf: () => [cnmf, {}],
  cdnmf: ({ lambda }) => [cdnmf, { lambda }],
  "cdnmf-kl": ({ gamma }) => [cdnmf, { lambda: gamma, loss: "kl" }],
  dcnmf: (params) => [dcnmf, params],
};

/** The call that a case stands for, and what it should give in the terms of the result. */
export function callOf(golden) {
  const {
    method: name,
    inputs,
    params: { k, ...params },
    init,
    expected,
  } = golden;
  const fixed = { rank: k, unitRows: false, tolerance: 0 };
  if (name in orthogonalCases) {
    const { options, ...call } = orthogonalCases[name](golden);
    return { expected, ...call, X: inputs.X, options: { ...options, ...fixed } };
  }
  const [method, own] = calls[name](params);
  const given = { graph: inputs.A, featureGraph: inputs.Af, labels: inputs.labels, sampleWeights: inputs.weights };
  const options = { ...own, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value)) };
  return { method, X: inputs.X ?? inputs.S, options: { ...options, ...fixed, init }, expected };
}
