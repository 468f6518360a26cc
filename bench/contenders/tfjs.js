import { getThreadsCount, setThreadsCount, setWasmPaths } from "@tensorflow/tfjs-backend-wasm";
import plainUrl from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm.wasm?url";
import simdUrl from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm?url";
import threadedUrl from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-threaded-simd.wasm?url";
import "@tensorflow/tfjs-backend-webgpu";
import * as tf from "@tensorflow/tfjs-core";
import { Unavailable } from "../suite/rows.js";
import { timed } from "../suite/timing.js";

const FLOOR = 1e-12;

tf.enableProdMode();
// It still takes no more than half of the logical cores.
setThreadsCount(navigator.hardwareConcurrency);
setWasmPaths({
  "tfjs-backend-wasm.wasm": plainUrl,
  "tfjs-backend-wasm-simd.wasm": simdUrl,
  "tfjs-backend-wasm-threaded-simd.wasm": threadedUrl,
});

const update = (Z, pull, push) => tf.div(tf.mul(Z, pull), tf.maximum(push, FLOOR));

/** Transposes are made, not passed as flags: on wasm only a product without flags reaches XNNPACK. */
function step(X, oldW, H) {
  const Ht = tf.transpose(H);
  const W = update(oldW, tf.matMul(X, Ht), tf.matMul(oldW, tf.matMul(H, Ht)));
  const Wt = tf.transpose(W);
  return [W, update(H, tf.matMul(Wt, X), tf.matMul(tf.matMul(Wt, W), H))];
}

export async function open(backend, data, start) {
  if (!(await tf.setBackend(backend))) throw new Unavailable(`TensorFlow.js could not start its ${backend} back end.`);
  const fit = async (iterations) => {
    let [X, ...factors] = [data, start.W, start.H].map((each) => tf.tensor2d(each.data, [each.rows, each.cols]));
    for (let done = 0; done < iterations; done++) {
      const next = tf.tidy(() => step(X, ...factors));
      tf.dispose(factors);
      factors = next;
    }
    const [W, H] = await Promise.all(factors.map(async (factor) => ({ data: await factor.data() })));
    tf.dispose([X, factors]);
    return { W, H };
  };
  const threads = backend === "wasm" ? `, threads: ${getThreadsCount()}` : "";
  return { name: `TensorFlow.js ${tf.version_core}${threads}`, fit: (iterations) => timed(() => fit(iterations)) };
}
