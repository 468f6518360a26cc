import { nmf } from "partwise";
import { timed } from "../suite/timing.js";

export function partwiseOn(backend) {
  return (X, init) => ({
    name: "partwise",
    fit: (maxIterations) =>
      timed(() => nmf(X, { backend, init, rank: init.W.cols, solver: "multiplicative", tolerance: 0, maxIterations })),
  });
}
