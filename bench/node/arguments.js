import { parseArgs } from "node:util";
import { catalogue } from "../suite/catalogue.js";

export const USAGE = `Usage: npm run bench -- [options]

  --only <ids>     Run these cases, separated by commas
  --repeats <n>    Timed repeats of each contender, in place of each case's own number
  --in-browser     Use Chromium for the cases that can run in either host
  --json           Print one JSON value, and nothing else, on standard output
  --list           List the cases
  --serve          Serve the page on 127.0.0.1, to open by hand
  --build          Build the page as static files, in bench/dist/page
  --help           Print this

PARTWISE_DATA names a folder with COIL20.mat, TDT2.mat and USPS.mat. Without it, data is generated.
Exit status: 0 even if goals are missed, 1 if a case fails or results disagree, 2 for a wrong call.`;

function findCase(id) {
  const found = catalogue.find((each) => each.id === id);
  if (!found) throw new Error(`There is no case "${id}". --list shows them.`);
  return found;
}

export function readArguments() {
  const switches = ["in-browser", "json", "list", "serve", "build", "help"].map((name) => [name, { type: "boolean" }]);
  const { values } = parseArgs({
    options: { only: { type: "string" }, repeats: { type: "string" }, ...Object.fromEntries(switches) },
  });
  if (values.repeats !== undefined && !/^[1-9]\d*$/.test(values.repeats)) {
    throw new Error(`--repeats must be a whole number from 1, but it is "${values.repeats}".`);
  }
  const chosen = values.only?.split(",").map(findCase) ?? catalogue.filter(({ optional }) => !optional);
  const cases = chosen.map(({ id, title, hosts, repeats }) => ({
    id,
    title,
    host: values["in-browser"] ? hosts.at(-1) : hosts[0],
    repeats: Number(values.repeats ?? repeats),
  }));
  return { ...values, cases };
}
