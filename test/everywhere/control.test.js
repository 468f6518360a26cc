// Stopping, progress, abort and fits that overlap.
import { gnmf, nmf } from "partwise";
import { describe, expect, test } from "vitest";
import { backends } from "../support/backends.js";
import { uniform } from "../support/matrices.js";

const X = uniform(70, 50, 1);

describe.each(backends)("on %s", (backend) => {
  const plain = { rank: 4, solver: "multiplicative", backend };
  const endless = { ...plain, tolerance: 0, maxIterations: 1e9 };

  test("runs every iteration at tolerance 0, and reports each check", async () => {
    const reports = [];
    const fit = await nmf(X, {
      ...plain,
      tolerance: 0,
      maxIterations: 25,
      onProgress: (report) => reports.push(report),
    });
    expect(fit).toMatchObject({ iterations: 25, stopReason: "max-iterations" });
    expect(fit.history.map(({ iteration }) => iteration)).toEqual([0, 10, 20, 25]);
    expect(reports.slice(0, -1)).toEqual(
      fit.history.slice(0, -1).map((entry) => ({ ...entry, maxIterations: 25, restart: 0 })),
    );
    expect(reports.at(-1).objective / fit.objective).toBeCloseTo(1, 4);
    expect(fit.options).not.toHaveProperty("onProgress");
  });

  test("stops at the first check where the objective falls by less than the tolerance", async () => {
    const { history, stopReason } = await nmf(X, { ...plain, tolerance: 1e-3 });
    const falls = history
      .slice(1)
      .map(({ objective }, check) => (history[check].objective - objective) / objective / 10);
    expect(stopReason).toBe("converged");
    expect(falls.findIndex((fall) => fall <= 1e-3)).toBe(falls.length - 1);
  });

  test("restarts find a lower objective, in more than one group", async () => {
    const [seen, options] = [new Set(), { ...plain, maxIterations: 10, tolerance: 0 }];
    const best = await nmf(X, { ...options, restarts: 11, onProgress: ({ restart }) => seen.add(restart) });
    expect(best.objective).toBeLessThan((await nmf(X, options)).objective);
    expect(Math.max(...seen)).toBeGreaterThanOrEqual(8);
  });

  test("an abort rejects with its reason: before the fit, from a report, and from a timer", async () => {
    const reason = new Error("stop");
    await expect(nmf(X, { ...endless, signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    const controller = new AbortController();
    await expect(
      nmf(X, { ...endless, signal: controller.signal, onProgress: () => controller.abort(reason) }),
    ).rejects.toBe(reason);
    await expect(nmf(X, { ...endless, signal: AbortSignal.timeout(100) })).rejects.toMatchObject({
      name: "TimeoutError",
    });
  });

  test("an error from onProgress ends the fit, and the next one is unharmed", async () => {
    const [expected, reason] = [await nmf(X, plain), new Error("from the page")];
    await expect(
      nmf(X, {
        ...endless,
        onProgress: () => {
          throw reason;
        },
      }),
    ).rejects.toBe(reason);
    expect(await nmf(X, plain)).toEqual(expected);
  });

  test("fits at once give the bits that they give one by one", async () => {
    const fits = [0, 1, 2, 3].map(
      (seed) => () => (seed % 2 ? gnmf : nmf)(X, { clusters: 4, seed, backend, maxIterations: 20 }),
    );
    const alone = [];
    for (const fit of fits) alone.push(await fit());
    expect(await Promise.all(fits.map((fit) => fit()))).toEqual(alone);
  });

  test("a start that overflows is an error, not a result", async () => {
    const init = { W: uniform(70, 4, 1, 0, 1e30), H: uniform(4, 50, 2, 0, 1e30) };
    const huge = ({ data, ...shape }) => ({
      ...shape,
      data: data.map((value) => value * (backend === "reference" ? 1e170 : 1)),
    });
    await expect(nmf(X, { ...plain, init: { W: huge(init.W), H: huge(init.H) } })).rejects.toMatchObject({
      code: "diverged",
    });
  });
});
