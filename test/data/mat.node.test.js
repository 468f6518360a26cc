import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readMat } from "../../src/io/index.js";

function folderNamedBy(variable, contents) {
  const folder = process.env[variable];
  if (!folder) throw new Error(`Set ${variable} to the folder that holds ${contents}`);
  return folder;
}

const formats = folderNamedBy("PARTWISE_FORMATS", "the sample files (mat/, mat73/) and their expected.json");
const dataSets = folderNamedBy("PARTWISE_DATA", "the benchmark data sets (ORL.mat, TDT2.mat and the others)");

/** Follows a MATLAB path such as `s.field` or `c{2}`. */
function memberAt(variables, path) {
  const keys = path.match(/\{\d+\}|\w+/g).map((key) => (key.startsWith("{") ? Number(key.slice(1, -1)) - 1 : key));
  return keys.reduce((container, key) => container[key], variables);
}

function nonzerosOf({ cols, indptr, indices, data }) {
  const positionOf = (p) =>
    indptr ? [indptr.findLastIndex((start) => start <= p), indices[p]] : [Math.floor(p / cols), p % cols];
  return Array.from(data, (value, p) => ({ at: positionOf(p), value })).filter(({ value }) => value !== 0);
}

function expectSummary(matrix, summary) {
  const nonzeros = nonzerosOf(matrix);
  const total = (entries) => entries.reduce((sum, { value }) => sum + value, 0);
  const entry = (i, j) => total(nonzeros.filter(({ at }) => at[0] === i && at[1] === j));
  expect(summary).toMatchObject({
    shape: [matrix.rows, matrix.cols],
    sparse: "indptr" in matrix,
    nnz: nonzeros.length,
    first: entry(0, 0),
    last: entry(matrix.rows - 1, matrix.cols - 1),
    firstNonzero: nonzeros[0],
    lastNonzero: nonzeros.at(-1),
  });
  expect(total(nonzeros)).toBeCloseTo(summary.sum, 9);
  expect(total(nonzeros.filter(({ at }) => at[0] === 0))).toBeCloseTo(summary.firstRowSum, 9);
  const storedType = { bool: "uint8", int64: "float64", uint64: "float64" }[summary.dtype] ?? summary.dtype;
  expect(matrix.data.constructor.name.toLowerCase()).toBe(`${storedType}array`);
}

describe("sample files", () => {
  const expected = JSON.parse(readFileSync(join(formats, "expected.json"), "utf8"));
  const filesIn = (folder) => readdirSync(join(formats, folder)).map((name) => `${folder}/${name}`);
  const read = (file) => readMat(readFileSync(join(formats, file)));
  const isVersion4 = (file) => /_4[._]/.test(file);

  test.each(filesIn("mat").filter((file) => !isVersion4(file)))("%s matches SciPy", (file) => {
    const { classes, arrays, notReal } = expected[file];
    const variables = read(file);
    expect(Object.getOwnPropertyNames(variables)).toEqual(Object.keys(classes));
    for (const [path, summary] of Object.entries(arrays)) {
      if (summary.shape.length === 2) expectSummary(memberAt(variables, path), summary);
      else expect(() => memberAt(variables, path)).toThrow(`${path} is ${summary.shape.join(" x ")}`);
    }
    for (const path of notReal) {
      if (path.includes("complex")) expect(() => memberAt(variables, path)).toThrow(`${path} is complex`);
      else for (const line of [memberAt(variables, path)].flat()) expect(line).toMatch(/^[ -~]+$/);
    }
  });

  test.each(filesIn("mat").filter(isVersion4))("%s is refused as v4", (file) => {
    expect(() => read(file)).toThrow(/v4 file.*-v7/);
  });

  test.each(filesIn("mat73"))("%s is refused as v7.3", (file) => {
    expect(() => read(file)).toThrow(/v7\.3.*-v7/);
  });
});

describe("data sets", () => {
  const labelled = (rows, shape, names = ["X", "Y"]) => ({
    [names[0]]: `${rows} x ${shape}`,
    [names[1]]: `${rows} x 1`,
  });
  const views = (rows, widths) => ({ X: widths.map((cols) => `${rows} x ${cols}`), y: `${rows} x 1` });
  const SHAPES = {
    "3Sources": views(169, [3560, 3631, 3068]),
    ALL_AML: labelled(38, 5000),
    BASEHOCK: labelled(1993, 4862),
    BBCSport: views(544, [3183, 3203]),
    CBCL_Face: { M: "361 x 2429" },
    COIL20: labelled(1440, 1024),
    Handwritten: views(2000, [216, 76, 64, 6, 240, 47]),
    Isolet: labelled(1560, 617),
    JAFFE: labelled(213, 1024),
    "MSRC-v5": views(210, [24, 576, 512, 256, 254]),
    ORL: labelled(400, 1024),
    PBMC700: labelled(700, "765, 174400 stored"),
    PIE_pose27: labelled(2856, 1024, ["fea", "gnd"]),
    Reuters21578: labelled(8293, "18933, 389455 stored", ["fea", "gnd"]),
    Samson: { ...labelled(9025, 156), abundances: "9025 x 3", endmembers: "3 x 156" },
    Swimmer: { X: "256 x 220", parts: "17 x 220" },
    TDT2: labelled(9394, "36771, 1224135 stored", ["fea", "gnd"]),
    UCI: views(2000, [240, 76, 6]),
    USPS: labelled(11000, 256),
    WebKB: views(1051, [1840, 3000]),
    Weizmann: labelled(701, 324),
    Yale: labelled(165, 1024),
    YaleB: labelled(2414, 1024),
    classic: labelled(7094, "41681, 223839 stored"),
    tr11: labelled(414, "6429, 116613 stored"),
    tr23: labelled(204, "5832, 78609 stored"),
    tr41: labelled(878, "7454, 171509 stored"),
    tr45: labelled(690, "8261, 193605 stored"),
    warpAR10P: labelled(130, 2400),
  };

  function shapeOf(value) {
    if (Array.isArray(value)) return value.map(shapeOf);
    return `${value.rows} x ${value.cols}${value.indptr ? `, ${value.data.length} stored` : ""}`;
  }

  test.each(Object.entries(SHAPES))("%s has its published shapes", (name, shapes) => {
    const variables = readMat(readFileSync(join(dataSets, `${name}.mat`)));
    for (const [variable, shape] of Object.entries(shapes)) expect(shapeOf(variables[variable])).toEqual(shape);
  });
});
