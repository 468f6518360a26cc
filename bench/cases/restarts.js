import { explain, nmf } from "partwise";
import { expectClose } from "../suite/agreement.js";
import { loadDataSet } from "../suite/data-sets.js";
import { speedUp } from "../suite/rows.js";
import { interleave, timed } from "../suite/timing.js";

const RESTARTS = 4;
const SETTINGS = [
  { dataSet: "COIL20", solver: "multiplicative", maxIterations: 50 },
  { dataSet: "COIL20", solver: "hals", maxIterations: 20 },
  { dataSet: "TDT2", solver: "multiplicative", maxIterations: 10 },
];
/** The two sides draw different starts, so they end near each other and not at one point. */
const TOLERANCE = 0.05;

export async function* restarts(context) {
  for (const { dataSet, ...setting } of SETTINGS) {
    const { X, rank, label } = await loadDataSet(dataSet, context);
    const options = { ...setting, rank, backend: "wasm", init: "random", tolerance: 0 };
    const together = () => nmf(X, { ...options, restarts: RESTARTS });
    const apart = async () => {
      const fits = [];
      for (let seed = 0; seed < RESTARTS; seed++) fits.push(await nmf(X, { ...options, seed }));
      return fits.reduce((best, fit) => (fit.objective < best.objective ? fit : best));
    };
    const fit = await together();
    expectClose("Restarts and separate calls", [fit.relativeError], [(await apart()).relativeError], TOLERANCE);
    const contenders = [
      { name: `restarts: ${RESTARTS}`, sample: async () => (await timed(together)).milliseconds },
      { name: `${RESTARTS} calls`, sample: async () => (await timed(apart)).milliseconds },
    ];
    const figures = await interleave(contenders, context.repeats);
    const passes = async (restarts) => (await explain(nmf, X, { ...options, restarts })).passesOverX;
    yield {
      label: `${label}, ${setting.solver}, ${setting.maxIterations} iterations`,
      adapter: fit.adapter,
      figures,
      scores: [speedUp(figures[0], [figures[1]])],
      note: `Passes over X in an iteration: ${await passes(RESTARTS)}, against ${RESTARTS * (await passes(1))}.`,
    };
  }
}
