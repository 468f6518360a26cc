// `runFixture` rejects unless the process exits by itself with status 0, so every test here holds that too.
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { softwareVulkan } from "../../scripts/chromium.js";
import { runFixture } from "./support/run.js";

const installations = inject("installations");
const { packed, withWebgpu } = installations;

const NO_DRIVER = { DAWNNODE_BACKEND: "vulkan", VK_ICD_FILENAMES: join(withWebgpu, "no-such-driver.json") };

test.each(["packed", "git"])("the %s package reads a file and clusters it, and prints nothing", async (source) => {
  const { result, stderr } = await runFixture(installations[source], "cluster.js");
  expect(result).toMatchObject({ backend: "wasm", accuracy: 1 });
  expect(stderr).toBe("");
});

test("helper threads do not keep the process alive", async () => {
  const { result } = await runFixture(packed, "threads.js", ["3"]);
  expect(result).toMatchObject({ adapter: expect.stringContaining("3 threads"), liveHelpers: 2 });
});

describe("with the package webgpu", () => {
  test("fits run at once and in turn, with the same bits", async () => {
    const { result } = await runFixture(withWebgpu, "many-gpu-fits.js", [], softwareVulkan());
    expect(result.atOnce).toMatchObject(Array(3).fill({ backend: "webgpu", accuracy: 1 }));
    expect(new Set(result.atOnce.map(({ digest }) => digest)).size).toBe(3);
    expect(result.inTurn).toEqual(result.atOnce);
  });

  test("webgpu is refused when there is no adapter", async () => {
    const { result } = await runFixture(withWebgpu, "cluster.js", ["webgpu"], NO_DRIVER);
    expect(result).toEqual({ code: "backend-unavailable", message: expect.stringContaining("no adapter") });
  });

  test("auto does not load it on a Linux machine that has no GPU", async () => {
    const { result, stderr } = await runFixture(withWebgpu, "auto-on-linux.js", [], NO_DRIVER);
    expect(result).toMatchObject({ backend: "wasm", loadedDawn: false });
    expect(stderr).toBe("");
  });

  test("auto tries a GPU that has no driver, and then uses wasm", async () => {
    const { result } = await runFixture(withWebgpu, "auto-on-linux.js", ["/dev/dri"], NO_DRIVER);
    expect(result).toMatchObject({ backend: "wasm", loadedDawn: true });
  });
});

describe("without the package webgpu", () => {
  test("webgpu is refused, with the command that installs it", async () => {
    const { result } = await runFixture(packed, "cluster.js", ["webgpu"]);
    expect(result).toEqual({ code: "backend-unavailable", message: expect.stringContaining("npm install webgpu") });
  });

  test("auto uses wasm on a machine that has a GPU, and prints nothing", async () => {
    const { result, stderr } = await runFixture(packed, "auto-on-linux.js", ["/dev/dri"]);
    expect(result.backend).toBe("wasm");
    expect(stderr).toBe("");
  });
});
