import { describe, expect, test } from "vitest";
import { heaviestMatching, UNMATCHED } from "../../src/algorithms/assignment.js";
import { accuracy, ari, entropy, nmi, purity, vanDongen, variationOfInformation } from "../../src/algorithms/scores.js";
import { InputError } from "../../src/matrix/errors.js";

const SCORES = [accuracy, nmi, ari, purity];
const DISTANCES = [entropy, vanDongen, variationOfInformation];

function seededIntegers(seed) {
  let state = seed;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

function randomLabels(length, groups, seed) {
  const draw = seededIntegers(seed);
  return Int32Array.from({ length }, () => draw(groups));
}

function expectScores(truth, labels, expected) {
  expect(SCORES.map((score) => score(truth, labels))).toEqual(expected.map((value) => expect.closeTo(value, 11)));
}

// Expected values, in the order of SCORES, are from scikit-learn 1.2.1 and SciPy's linear_sum_assignment.
describe("values", () => {
  test.each([
    ["three classes", "0001112222", "0011122220", [0.7, 0.44270128334605, 0.20454545454545456, 0.7]],
    ["more clusters than classes", "00001111", "00112233", [0.5, 0.5, 0.36363636363636365, 1]],
    ["more classes than clusters", "00112233", "00001112", [0.625, 0.5778195311147832, 0.3287671232876712, 0.625]],
    ["a trap for greedy matching", "0000011", "0001100", [4 / 7, 0.19647826253528472, -0.14545454545454545, 5 / 7]],
    ["independent partitions", "0011", "0101", [0.5, 0, -0.5, 0.5]],
    ["one group on both sides", "0000", "1111", [1, 1, 1, 1]],
    ["singletons on both sides", "0123", "3210", [1, 1, 1, 1]],
    ["one class against singletons", "0000", "0123", [0.25, 0, 0, 1]],
    ["singletons against one cluster", "0123", "0000", [0.25, 0, 0, 0.25]],
    ["one cluster", "0012", "0000", [0.5, 0, 0, 0.5]],
    ["singleton clusters", "0012", "0123", [0.75, 0.75, 0, 1]],
    ["one sample", "0", "5", [1, 1, 1, 1]],
  ])("%s", (_, truth, labels, expected) => {
    expectScores([...truth], [...labels].map(Number), expected);
  });

  test.each([
    [2000, 60, 45, [0.073, 0.17501702579648204, -0.0001771120072760201, 0.075]],
    [100_000, 3000, 3000, [0.03488, 0.5602165651937133, 5.73643368708393e-6, 0.03521]],
    [20_000, 4000, 5000, [0.19925, 0.7960927044255534, 7.021218679681073e-7, 0.2463]],
    [50_000, 10, 5000, [0.00128, 0.06110935170401587, -4.674790105829903e-6, 0.27246]],
  ])("%i random samples in %i classes and %i clusters", (samples, classes, clusters, expected) => {
    expectScores(randomLabels(samples, classes, 1), randomLabels(samples, clusters, 987654321), expected);
  });

  test("100,000 singletons score exactly 1 against themselves renamed", () => {
    const truth = Int32Array.from({ length: 100_000 }, (_, i) => i);
    expect(SCORES.map((score) => score(truth, truth.toReversed()))).toEqual([1, 1, 1, 1]);
  });
});

describe("entropy, van Dongen and variation of information", () => {
  const LN2 = Math.LN2;
  const LN3 = Math.log(3);

  // Worked out by hand from the definitions.
  test.each([
    ["equal partitions", "001122", "552200", [0, 0, 0]],
    ["one group on both sides", "0000", "1111", [0, 0, 0]],
    ["independent partitions", "0011", "0101", [LN2, 1, 1]],
    ["one cluster", "0012", "0000", [1.5 * LN2, 1, 1]],
    ["split classes", "00001111", "00112233", [0, 0.4, 1 / 3]],
    ["merged classes", "00112233", "00001111", [LN2, 0.4, 1 / 3]],
    ["one stray sample", "0011", "0001", [0.75 * LN3 - 0.5 * LN2, 2 / 3, (3 * LN3) / (12 * LN2 - 3 * LN3)]],
  ])("%s", (_, truth, labels, expected) => {
    const values = DISTANCES.map((score) => score([...truth], [...labels]));
    expect(values).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  });
});

describe.each([...SCORES, ...DISTANCES].map((score) => [score.name, score]))("input of %s", (name, score) => {
  test("may be any values, in a list, a column or a row", () => {
    const expected = score([0, 0, 1, 1, 2], [0, 1, 1, 2, 2]);
    const data = Uint8Array.of(9, 9, 4, 4, 200);
    expect(score(["__proto__", "__proto__", "1", "1", 1], [-1, 0.5, 0.5, 1e300, 1e300])).toBe(expected);
    expect(score({ rows: 5, cols: 1, data }, BigInt64Array.of(5n, 3n, 3n, 1n, 1n))).toBe(expected);
    expect(score([0, -0, 1, 1, 2], { rows: 1, cols: 5, data: [7, 8, 8, 9, 9] })).toBe(expected);
  });

  test.each([
    [[1, 2, 3], [1, 2], "truth has 3 entries, but labels has 2; give both one label per sample"],
    [[], [], "truth is empty"],
    [[1, 2], [1, Number.NaN], "labels[1] is NaN; give that sample"],
    [[1, null], [1, 2], "truth[1] is null"],
    [[[1], [2]], [1, 2], "truth[0] is an array"],
    [[1, 2], undefined, "labels is undefined; pass an array"],
    ["ab", [1, 2], 'truth is "ab"'],
    [{ rows: 2, cols: 2, data: [1, 2, 3, 4] }, [1, 2, 3, 4], "truth is a 2 x 2 matrix"],
    [{ rows: 3, cols: 1, data: [1, 2] }, [1, 2], "truth is 3 x 1, but its data has 2"],
    [{ rows: 1, cols: 1, indptr: [0, 1], indices: [0], data: [1] }, [1], "truth is a sparse matrix"],
  ])("%j against %j is refused", (truth, labels, message) => {
    expect(() => score(truth, labels)).toThrow(InputError);
    expect(() => score(truth, labels)).toThrow(
      expect.objectContaining({ code: "invalid-labels", message: expect.stringContaining(`${name}: ${message}`) }),
    );
  });
});

describe("matching", () => {
  function bestTotalByBruteForce([row, ...rest], taken = []) {
    if (!row) return 0;
    const totals = row.map((weight, j) =>
      taken.includes(j) ? 0 : weight + bestTotalByBruteForce(rest, [...taken, j]),
    );
    return Math.max(bestTotalByBruteForce(rest, taken), ...totals);
  }

  function toCsr(table) {
    const stored = table.map((row) => [...row.keys()].filter((j) => row[j] > 0));
    const indptr = Int32Array.from({ length: table.length + 1 }, (_, i) => stored.slice(0, i).flat().length);
    const data = table.flat().filter((weight) => weight > 0);
    return { rows: table.length, cols: table[0].length, indptr, indices: Int32Array.from(stored.flat()), data };
  }

  test.each([2, 4, 50])("equals brute force on random tables with weights below %i", (limit) => {
    const draw = seededIntegers(limit);
    for (let round = 0; round < 300; round++) {
      const [rows, cols, sparsity] = [1 + draw(6), 1 + draw(6), 1 + draw(3)];
      const table = Array.from({ length: rows }, () =>
        Array.from({ length: cols }, () => (draw(sparsity) === 0 ? draw(limit) : 0)),
      );
      const pairs = [...heaviestMatching(toCsr(table)).entries()].filter(([, column]) => column !== UNMATCHED);
      expect(new Set(pairs.map(([, column]) => column)).size).toBe(pairs.length);
      expect(pairs.reduce((total, [row, column]) => total + table[row][column], 0)).toBe(bestTotalByBruteForce(table));
    }
  });
});
