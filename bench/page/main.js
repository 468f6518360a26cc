import { runCase } from "./cases.js";
import { browserFacts } from "./facts.js";

// The command line drives the page through this.
globalThis.partwiseBench = { runCase, browserFacts };
