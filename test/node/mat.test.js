import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readMat } from "../../src/io/index.js";
import { InputError, OptionError } from "../../src/matrix/errors.js";
import {
  array,
  CLASS,
  cell,
  compressedColumns,
  dense,
  element,
  FLAG,
  numbers,
  sparse,
  struct,
  text,
  writeMat,
} from "../support/mat-writer.js";

const TABLE = [
  [1, 0, 3],
  [0, 5, 6],
];
const TABLE_DENSE = { rows: 2, cols: 3, data: Float64Array.of(1, 0, 3, 0, 5, 6) };
const COMPLEX = array(CLASS.double | FLAG.complex, [1, 1], [numbers("double", [1]), numbers("double", [2])]);
const MIXED = {
  X: dense(TABLE),
  S: sparse(TABLE),
  views: cell([[dense(TABLE, "int16"), sparse(TABLE)]]),
  names: cell([[text("one")], [text("two")]]),
  about: struct([{ title: text("ab", "cd"), count: dense([[7]], "int64") }]),
};

function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return undefined;
}

function expectError(action, code, message, ErrorClass = InputError) {
  const error = failure(action);
  expect(error).toBeInstanceOf(ErrorClass);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

function seededIntegers(seed) {
  let state = seed;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

const LAYOUTS = [true, false].flatMap((littleEndian) =>
  [true, false].flatMap((compressed) => [true, false].map((smallTags) => ({ littleEndian, compressed, smallTags }))),
);

describe.each(LAYOUTS)("little-endian $littleEndian, compressed $compressed, small tags $smallTags", (layout) => {
  const roundTrip = (variable) => readMat(writeMat({ variable }, layout)).variable;

  test.each([
    ["int8", Int8Array, -128],
    ["uint8", Uint8Array, 255],
    ["int16", Int16Array, -300],
    ["uint16", Uint16Array, 65000],
    ["int32", Int32Array, -70000],
    ["uint32", Uint32Array, 4e9],
    ["single", Float32Array, 0.1],
    ["double", Float64Array, Number.NaN],
    ["int64", Float64Array, -(2 ** 53 - 1)],
    ["uint64", Float64Array, 2 ** 63],
  ])("reads %s in row-major order", (type, TypedArray, extreme) => {
    const rows = [
      [1, 2, 3],
      [4, 5, extreme],
    ];
    expect(roundTrip(dense(rows, type))).toEqual({ rows: 2, cols: 3, data: TypedArray.from(rows.flat()) });
  });

  test("keeps logicals, and doubles stored as small integers, compact", () => {
    expect(roundTrip(dense([[1, 200]], "uint8", CLASS.double)).data).toEqual(Uint8Array.of(1, 200));
    expect(roundTrip(dense([[1], [0]], "uint8", 9 | FLAG.logical)).data).toEqual(Uint8Array.of(1, 0));
  });

  test("reads sparse matrices as CSR, with empty rows and columns", () => {
    expect(
      roundTrip(
        sparse([
          [0, 0, 0, 0],
          [4, 0, 0, -2],
          [0, 0, 0, 0],
          [1, 0, 3, 0],
        ]),
      ),
    ).toEqual({
      rows: 4,
      cols: 4,
      indptr: Int32Array.of(0, 0, 2, 2, 4),
      indices: Int32Array.of(0, 3, 0, 2),
      data: Float64Array.of(4, -2, 1, 3),
    });
  });

  test("reads text", () => {
    expect(roundTrip(text("naïve 😀"))).toBe("naïve 😀");
    expect(roundTrip(text("one ", "four"))).toEqual(["one ", "four"]);
    expect(roundTrip(text())).toBe("");
    expect(roundTrip(dense([[0x1f600, 97]], "utf32"))).toBe("😀a");
  });

  test("reads cells and structs, flat or as rows", () => {
    const [a, b, c, d] = [..."abcd"].map((letter) => text(letter));
    expect(roundTrip(cell([[a], [cell([[dense(TABLE), b]])]]))).toEqual(["a", [TABLE_DENSE, "b"]]);
    expect(
      roundTrip(
        cell([
          [a, b],
          [c, d],
        ]),
      ),
    ).toEqual([
      ["a", "b"],
      ["c", "d"],
    ]);
    expect(roundTrip(struct([{ a, inner: struct([{ b }]) }]))).toEqual({ a: "a", inner: { b: "b" } });
    expect(
      roundTrip(
        struct([
          { x: a, y: b },
          { x: c, y: d },
        ]),
      ),
    ).toEqual([
      { x: "a", y: "b" },
      { x: "c", y: "d" },
    ]);
  });

  test("reads empty values", () => {
    const nothing = { rows: 0, cols: 0, data: new Float64Array(0) };
    expect(roundTrip(dense([]))).toEqual(nothing);
    expect(roundTrip(cell([]))).toEqual([]);
    expect(roundTrip(struct([{}]))).toEqual({});
    expect(roundTrip(cell([[element(14, Buffer.alloc(0))]]))).toEqual([nothing]);
  });

  test("neither changes nor shares the caller's bytes, at any alignment", () => {
    const file = writeMat({ ...MIXED, row: dense([[1.5, 2.5]]) }, layout);
    for (const shift of [0, 3]) {
      const bytes = Buffer.concat([Buffer.alloc(shift), file]).subarray(shift);
      const variables = readMat(bytes);
      expect(bytes.equals(file)).toBe(true);
      bytes.fill(0);
      expect(variables).toEqual(readMat(file.buffer));
    }
  });
});

describe("values", () => {
  const roundTrip = (variable) => readMat(writeMat({ variable })).variable;

  test("reads a matrix that spans many pieces of compressed data", () => {
    const draw = seededIntegers(1);
    const rows = Array.from({ length: 301 }, () => Array.from({ length: 131 }, () => draw(1e9) / 7));
    const { X } = readMat(writeMat({ X: dense(rows) }, { compressed: true }));
    expect(Array.from(X.data)).toEqual(rows.flat());
  });

  test("reads compressed data wherever it ends within a piece", () => {
    const draw = seededIntegers(2);
    const row = [];
    while (row.length < 1100) {
      row.push(draw(256));
      const { X } = readMat(writeMat({ X: dense([row], "uint8") }, { compressed: true }));
      expect(X.data.join()).toBe(row.join());
    }
  });

  test("keeps a huge sparse matrix sparse, and ignores its spare capacity", () => {
    const starts = [0, ...new Array(100_000).fill(1)];
    const matrix = roundTrip(compressedColumns([1e6, 1e5], [999_999, -1], starts, numbers("double", [2, 9])));
    expect(matrix).toMatchObject({ rows: 1e6, cols: 1e5, indices: Int32Array.of(0), data: Float64Array.of(2) });
    expect(matrix.indptr.subarray(-2)).toEqual(Int32Array.of(0, 1));
  });

  test("reads logical sparse bytes that are tagged as doubles", () => {
    const values = element(9, Buffer.alloc(8, 1));
    const matrix = roundTrip(compressedColumns([8, 1], [0, 1, 2, 3, 4, 5, 6, 7], [0, 8], values, FLAG.logical));
    expect(matrix.data).toEqual(new Uint8Array(8).fill(1));
  });

  test.each([
    ["bytes", 6],
    ["UTF-16 units", 3],
    ["code points", 2],
  ])("reads UTF-8 whose shape counts %s", (_, cols) => {
    expect(roundTrip(array(CLASS.char, [1, cols], [element(16, Buffer.from("é😀"))]))).toBe("é😀");
  });

  test("reads rows of UTF-8", () => {
    expect(roundTrip(array(CLASS.char, [2, 2], [element(16, Buffer.from("aéb😀"))]))).toEqual(["ab", "é😀"]);
  });

  test("ignores trailing dimensions of 1", () => {
    expect(roundTrip(array(CLASS.double, [1, 2, 1], [numbers("double", [3, 4])]))).toMatchObject({ rows: 1, cols: 2 });
  });

  test("skips the nameless array that holds the insides of objects", () => {
    expect(readMat(writeMat({ X: dense(TABLE), "": dense([[1]]) }))).toEqual({ X: TABLE_DENSE });
  });

  test("treats __proto__ and constructor as plain names", () => {
    const variables = readMat(
      writeMat({ ["__proto__"]: struct([{ ["__proto__"]: struct([{ polluted: text("yes") }]) }]) }),
    );
    expect(JSON.stringify(variables)).toBe('{"__proto__":{"__proto__":{"polluted":"yes"}}}');
    expect([variables.polluted, variables.constructor, {}.polluted]).toEqual([undefined, undefined, undefined]);
  });
});

describe("unsupported variables", () => {
  test.each([
    [COMPLEX, /odd is complex/],
    [array(CLASS.double, [1, 2, 2], [numbers("double", [1, 2, 3, 4])]), /odd is 1 x 2 x 2.*reshape/],
    [array(CLASS.function, [1, 1], []), /odd is a function handle/],
    [array(CLASS.object, [1, 1], []), /odd is a MATLAB object/],
    [array(CLASS.opaque, undefined, [element(1, Buffer.from("MCOS"))]), /odd is a MATLAB object.*table2array/],
  ])("are refused by name while the others stay readable (%#)", (odd, message) => {
    const file = writeMat({ odd, X: dense(TABLE) }, { compressed: true });
    const variables = readMat(file);
    expect(structuredClone(variables)).toEqual({ X: TABLE_DENSE });
    expect(Object.getOwnPropertyNames(variables)).toEqual(["odd", "X"]);
    expectError(() => variables.odd, "unsupported-file", message);
    expectError(() => readMat(file, { variables: { odd: "any" } }), "unsupported-file", message);
  });

  test("are refused by their path inside cells and structs", () => {
    const { s } = readMat(writeMat({ s: struct([{ views: cell([[dense(TABLE), COMPLEX]]) }]) }));
    expect(s.views).toHaveLength(2);
    expect(s.views[0]).toEqual(TABLE_DENSE);
    expectError(() => s.views[1], "unsupported-file", /s\.views\{2\} is complex/);
  });

  test("include those nested too deeply", () => {
    let nested = text("core");
    for (let depth = 0; depth < 200; depth++) nested = cell([[nested]]);
    const variables = readMat(writeMat({ nested }));
    expectError(() => variables.nested.flat(Infinity), "unsupported-file", /nested more than 64 deep/);
  });
});

describe("options", () => {
  const file = writeMat(MIXED, { compressed: true });

  test("variables picks and checks", () => {
    const variables = { X: "dense", S: "matrix", views: "matrices", names: "strings" };
    const { about: _, ...expected } = readMat(file);
    expect(readMat(file, { variables })).toEqual(expected);
  });

  test("variables does not unpack the others", () => {
    const large = writeMat({ large: dense([new Array(50_000).fill(0)]), X: dense(TABLE) }, { compressed: true });
    expectError(() => readMat(large, { maxBytes: 10_000 }), "unsupported-file", /byte 128 .*limit of 10000.*maxBytes/);
    expect(readMat(large, { maxBytes: 10_000, variables: { X: "matrix" } })).toEqual({ X: TABLE_DENSE });
  });

  test.each([
    [{ fea: "matrix" }, "invalid-file", /no variable named fea; it holds X, S, views, names, about/],
    [{ S: "dense" }, "wrong-shape", /S is a sparse 2 x 3 matrix, not a dense matrix; ask for it as "matrix"/],
    [{ views: "matrix" }, "wrong-shape", /views is a list of length 2.*"matrices"/],
    [{ names: "matrices" }, "wrong-shape", /"strings"/],
    [{ about: "strings" }, "wrong-shape", /about is a struct.*"any"/],
  ])("variables %j is refused", (variables, code, message) => {
    expectError(() => readMat(file, { variables }), code, message);
  });

  test("a struct with a matrix's field names is not a matrix", () => {
    const lookalike = writeMat({ X: struct([{ rows: dense([[2]]), cols: dense([[3]]), data: dense(TABLE) }]) });
    expectError(() => readMat(lookalike, { variables: { X: "matrix" } }), "wrong-shape", /X is a struct/);
  });

  test.each([
    [{ maxbytes: 1 }, "unknown-option", /"maxbytes".*maxBytes/],
    [{ maxBytes: Number.NaN }, "invalid-option", /positive number, but got NaN/],
    [{ variables: ["X"] }, "invalid-option", /such as \{ X: "matrix" \}/],
    [{ variables: { X: "toString" } }, "invalid-option", /variables\.X must be one of matrix/],
    [null, "invalid-option", /options must be an object/],
  ])("%j is refused", (options, code, message) => {
    expectError(() => readMat(file, options), code, message, OptionError);
  });
});

describe("other files", () => {
  const version4 = Buffer.concat([
    Buffer.from(Int32Array.of(0, 1, 1, 0, 2).buffer),
    Buffer.from("x\0"),
    Buffer.alloc(8),
  ]);

  test.each([
    ["v4", version4, /v4 file.*-v7/],
    ["v7.3", writeMat({}, { version: 0x200 }), /v7\.3 \(HDF5\).*-v7/],
    ["gzip", gzipSync(writeMat(MIXED)), /gzip.*decompress/],
    ["Octave text", Buffer.from("# Created by Octave 8.4.0\n"), /Octave's text format.*-v7/],
    ["HTML", Buffer.from("\n<!doctype html>"), /web page/],
    ["CSV", Buffer.from("1,2,3\n".repeat(50)), /no MATLAB header/],
    ["zeros", Buffer.alloc(200), /no MATLAB header/],
  ])("%s is named", (_, bytes, message) => {
    expectError(() => readMat(bytes), "unsupported-file", message);
  });

  test("a path in place of bytes is explained", () => {
    expectError(() => readMat("data.mat"), "invalid-file", /got "data.mat".*readFileSync/);
  });
});

describe("damaged files", () => {
  const one = numbers("double", [1]);
  const MOST = 2 ** 31 - 1;

  test.each([false, true])("every truncation is reported with an offset (compressed %s)", (compressed) => {
    const file = writeMat({ all: struct([MIXED]) }, { compressed });
    for (let length = "MATLAB".length; length < file.length; length++) {
      // A header alone is a sound file without variables.
      if (length !== 128) expectError(() => readMat(file.subarray(0, length)), "invalid-file", /at byte \d+/);
    }
    expectError(() => readMat(new Uint8Array(0)), "invalid-file", /empty/);
  });

  test.each([
    [array(CLASS.double, [MOST, MOST], [one]), /byte 176: a 2147483647 x 2147483647 matrix has 1 values/],
    [array(CLASS.double, [-1, -1], [one]), /byte 152: .*shape -1 x -1/],
    [array(99, [1, 1], [one]), /byte 136: the array class 99/],
    [array(CLASS.cell, [MOST, 1], []), /byte 128: 2147483647 cells/],
    [array(CLASS.char, [1, MOST], [numbers("uint16", [97])]), /text has 1 characters/],
    [compressedColumns([2, 1], [2], [0, 1], one), /2 rows has the row index 2/],
    [compressedColumns([2, 2], [0], [0, 1, 0], one), /column start 2 .*out of order/],
    [compressedColumns([2, 1], [0], [0, MOST], one), /has 1 row indices/],
    [compressedColumns([2, 1], [0, 1], [0, 2], one), /2 entries has 1 values/],
    [compressedColumns([2, MOST], [0], [0, 1], one), /has 2 column starts/],
  ])("a false header is refused (%#)", (X, message) => {
    expectError(() => readMat(writeMat({ X })), "invalid-file", message);
  });

  test.each([
    ["sparse rows", compressedColumns([MOST, 1], [0], [0, 1], one)],
    ["structs without fields", struct([{}], [MOST, 1])],
    ["empty lines", array(CLASS.char, [MOST, 0], [numbers("uint16", [])])],
  ])("a small file that describes billions of %s meets the limit", (_, X) => {
    expectError(() => readMat(writeMat({ X })), "unsupported-file", /byte \d+ .*limit of 2147483648/);
  });

  test.each([
    [1e9, /byte 128: 1000000000 bytes are claimed/],
    [4000, /byte 128: .*does not unpack to the 4008 bytes/],
    [48, /byte 128: .*does not unpack to the 56 bytes/],
  ])("compressed data that falsely claims %i bytes is refused", (claim, message) => {
    const tamper = (bytes) => {
      bytes.writeUInt32LE(claim, 4);
      return bytes;
    };
    expectError(() => readMat(writeMat({ X: dense(TABLE) }, { compressed: true, tamper })), "invalid-file", message);
  });

  test("damage inside compressed data gives both offsets", () => {
    const file = writeMat({ X: array(CLASS.double, [2, 2], [one]) }, { compressed: true });
    expectError(() => readMat(file), "invalid-file", /byte 48 of the data compressed at byte 128/);
  });

  test("no flipped bit in compressed data changes a value unnoticed", () => {
    const file = writeMat({ X: dense(TABLE) }, { compressed: true });
    const read = (bytes) => readMat(bytes, { variables: { X: "any" } });
    for (let bit = 128 * 8; bit < file.length * 8; bit++) {
      const flipped = file.with(bit >> 3, file[bit >> 3] ^ (1 << (bit & 7)));
      const error = failure(() => read(flipped));
      if (error) expect(error).toBeInstanceOf(InputError);
      else expect(read(flipped).X).toEqual(TABLE_DENSE);
    }
  });

  test.each(LAYOUTS)("seeded mutations give sound values or an InputError: %j", (layout) => {
    const draw = seededIntegers(7);
    const tamper = (bytes) => {
      for (let edits = draw(3); edits > 0; edits--) bytes[draw(bytes.length)] = [0, 255, draw(20), draw(256)][draw(4)];
      return bytes;
    };
    const outcomes = new Set();
    for (let round = 0; round < 300; round++) {
      const file = writeMat({ all: struct([MIXED]) }, { ...layout, tamper });
      const error = failure(() => expectSound(readMat(file, { maxBytes: 2 ** 22 })));
      if (error) expect(error).toMatchObject({ name: "InputError", message: expect.stringMatching(/byte \d+/) });
      outcomes.add(error ? "refused" : "read");
    }
    expect(outcomes).toEqual(new Set(["read", "refused"]));
  });
});

function expectSound(value) {
  if (typeof value === "string") return;
  if (!ArrayBuffer.isView(value.data)) {
    Object.values(value).forEach(expectSound);
    return;
  }
  const { rows, cols, indptr, indices, data } = value;
  expect(data.length).toBe(indptr ? indptr[rows] : rows * cols);
  if (indices) expect(indices.filter((column) => column < 0 || column >= cols)).toHaveLength(0);
}
