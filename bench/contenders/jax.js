import { defaultDevice, init, jit, numpy as np } from "@jax-js/jax";
import manifest from "../package.json";
import { Unavailable } from "../suite/rows.js";
import { timed } from "../suite/timing.js";

const FLOOR = 1e-12;

const update = (Z, pull, push) => Z.mul(pull).div(np.maximum(push, FLOOR));

// Every call consumes its arguments, so `.ref` marks each use but the last.
function step(X, oldW, H) {
  const pushOnW = np.matmul(oldW.ref, np.matmul(H.ref, H.ref.transpose()));
  const W = update(oldW, np.matmul(X.ref, H.ref.transpose()), pushOnW);
  const pushOnH = np.matmul(np.matmul(W.ref.transpose(), W.ref), H.ref);
  return [W.ref, update(H, np.matmul(W.transpose(), X), pushOnH)];
}

export async function open(backend, data, start) {
  if (!(await init(backend)).includes(backend)) throw new Unavailable(`jax-js could not start its ${backend} device.`);
  defaultDevice(backend);
  const compiledStep = jit(step);
  const fit = async (iterations) => {
    let [X, ...factors] = [data, start.W, start.H].map((each) => np.array(each.data).reshape([each.rows, each.cols]));
    for (let done = 0; done < iterations; done++) factors = compiledStep(X.ref, ...factors);
    const [W, H] = await Promise.all(factors.map(async (factor) => ({ data: await factor.data() })));
    X.dispose();
    return { W, H };
  };
  return {
    name: `jax-js ${manifest.dependencies["@jax-js/jax"]}`,
    fit: (iterations) => timed(() => fit(iterations)),
    close: () => compiledStep.dispose(),
  };
}
