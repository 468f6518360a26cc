import { readdirSync, readFileSync } from "node:fs";
import * as partwise from "partwise";
import { expect, test, vi } from "vitest";
import { planted, toRows } from "../support/matrices.js";

const ROOT = new URL("../../", import.meta.url);
const AsyncFunction = (async () => {}).constructor;
const { X, truth } = planted(36, 12, 3);

/** What the pages take for granted. An example's own declarations shadow these. */
const given = { X: toRows(X), labels: truth.map((label, row) => (row < 6 ? label : -1)), console: { log: vi.fn() } };

const examplesIn = (path) =>
  [...readFileSync(new URL(path, ROOT), "utf8").matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);

function run(code, result) {
  const body = code.replace(/import (\{.*?\}) from "partwise";/, "const $1 = partwise;");
  return new AsyncFunction("partwise", ...Object.keys(given), `{ ${body}; return ${result}; }`)(
    partwise,
    ...Object.values(given),
  );
}

test("the README's example gives the labels that it shows", async () => {
  const [code] = examplesIn("README.md");
  expect(code).toContain(`// ${(await run(code, "labels")).join(", ")}\n`);
});

test("the examples of the API page run", async () => {
  const [labelled, explained] = examplesIn("docs/api.md");
  expect([...(await run(labelled, "labels"))]).toEqual(truth);
  expect(await run(explained, "passesOverX")).toBe(2);
});

test.each(readdirSync(new URL("docs/methods", ROOT)).filter((name) => name !== "README.md"))(
  "the example in %s runs",
  async (name) => {
    const [code] = examplesIn(`docs/methods/${name}`);
    expect(`${await run(code, "fit.method")}.md`).toBe(name);
  },
);
