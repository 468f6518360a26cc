import { catalogue } from "../suite/catalogue.js";
import { formatCase, formatFacts, formatTally, tally } from "../suite/format.js";
import { sleep } from "../suite/timing.js";
import { hasRealData, runCase } from "./cases.js";
import { browserFacts } from "./facts.js";
import { caseChoice, caseSection, factList } from "./view.js";

// The command line drives the page through this.
globalThis.partwiseBench = { runCase, browserFacts };

/** Lets the status line paint before a case blocks the page. */
const PAINT_MS = 50;

const byId = (id) => document.getElementById(id);
const say = (text) => byId("status").replaceChildren(text);
const offered = catalogue.filter(({ hosts }) => hosts.includes("browser"));
const facts = browserFacts().then((browser) => ({
  partwise: PARTWISE_VERSION,
  ...browser,
  Data: hasRealData ? "real, where a row names a data set" : "generated",
}));
/** The newest result of each case. */
const results = new Map();
let isStopping = false;

function setRunning(isRunning) {
  for (const id of ["run", "sweep", "cases"]) byId(id).disabled = isRunning;
  byId("stop").disabled = !isRunning;
  byId("copy").disabled = isRunning || results.size === 0;
}

async function run(ids) {
  if (ids.length === 0) return say("Choose a case first.");
  isStopping = false;
  setRunning(true);
  for (const [index, id] of ids.entries()) {
    if (isStopping) break;
    const { title, repeats } = offered.find((each) => each.id === id);
    say(`Running ${index + 1} of ${ids.length}: ${title}`);
    await sleep(PAINT_MS);
    const start = performance.now();
    const rows = await runCase(id, repeats);
    results.set(id, { id, title, host: "browser", seconds: (performance.now() - start) / 1000, rows });
    byId("results").replaceChildren(byId("results").tHead, ...[...results.values()].map(caseSection));
    byId("results").hidden = false;
  }
  setRunning(false);
  say(formatTally(tally([...results.values()])));
}

async function copy() {
  const text = [formatFacts(await facts), ...[...results.values()].map(formatCase)].join("\n\n");
  try {
    await navigator.clipboard.writeText(text);
    say("Copied.");
  } catch {
    getSelection().selectAllChildren(document.querySelector("main"));
    say("The browser refused the clipboard. The page is selected, so copy it with the keyboard.");
  }
}

byId("cases").append(...offered.filter(({ id }) => id !== "tiles").map(caseChoice));
byId("run").onclick = () => run(Array.from(byId("cases").querySelectorAll(":checked"), ({ value }) => value));
byId("sweep").onclick = () => run(["tiles"]);
byId("copy").onclick = copy;
byId("stop").onclick = () => {
  isStopping = true;
  say("Stopping after this case.");
};
facts.then((known) => byId("facts").append(...factList(known)));
