import { deflateSync } from "node:zlib";

/** For each stored type: its element code, its array class, its width and its DataView setter. */
const NUMBER_TYPES = {
  int8: [1, 8, 1, "setInt8"],
  uint8: [2, 9, 1, "setUint8"],
  int16: [3, 10, 2, "setInt16"],
  uint16: [4, 11, 2, "setUint16"],
  int32: [5, 12, 4, "setInt32"],
  uint32: [6, 13, 4, "setUint32"],
  single: [7, 7, 4, "setFloat32"],
  double: [9, 6, 8, "setFloat64"],
  int64: [12, 14, 8, "setBigInt64"],
  uint64: [13, 15, 8, "setBigUint64"],
  utf16: [17, 4, 2, "setUint16"],
  utf32: [18, 4, 4, "setUint32"],
};

export const CLASS = { cell: 1, struct: 2, object: 3, char: 4, sparse: 5, double: 6, function: 16, opaque: 17 };
export const FLAG = { logical: 0x200, complex: 0x800 };

function pack(type, values, littleEndian) {
  const [, , width, setter] = NUMBER_TYPES[type];
  const view = new DataView(new ArrayBuffer(values.length * width));
  for (const [i, value] of values.entries()) {
    view[setter](i * width, setter.includes("Big") ? BigInt(value) : value, littleEndian);
  }
  return Buffer.from(view.buffer);
}

// Each builder returns a function of the file's layout, so one description can be written in every layout.

export function element(code, bytes) {
  return ({ littleEndian, smallTags }) => {
    const isSmall = smallTags && bytes.length > 0 && bytes.length <= 4;
    const tag = pack("uint32", isSmall ? [bytes.length * 0x10000 + code] : [code, bytes.length], littleEndian);
    return Buffer.concat([tag, bytes], Math.ceil((tag.length + bytes.length) / 8) * 8);
  };
}

export function numbers(type, values) {
  return (layout) => element(NUMBER_TYPES[type][0], pack(type, values, layout.littleEndian))(layout);
}

export function array(flags, dimensions, parts) {
  return (layout, name = "") => {
    const shape = dimensions ? [numbers("int32", dimensions)] : [];
    const all = [numbers("uint32", [flags, 0]), ...shape, element(1, Buffer.from(name)), ...parts];
    return element(14, Buffer.concat(all.map((part) => part(layout))))(layout);
  };
}

const columnMajor = (rows) => Array.from(rows[0] ?? []).flatMap((_, j) => rows.map((row) => row[j]));
const shapeOf = (rows) => [rows.length, rows[0]?.length ?? 0];

export function dense(rows, type = "double", flags = NUMBER_TYPES[type][1]) {
  return array(flags, shapeOf(rows), [numbers(type, columnMajor(rows))]);
}

export function compressedColumns(dimensions, rowIndices, columnStarts, values, flags = 0) {
  return array(CLASS.sparse | flags, dimensions, [
    numbers("int32", rowIndices),
    numbers("int32", columnStarts),
    values,
  ]);
}

export function sparse(rows, type = "double") {
  const columns = rows[0].map((_, j) => [...rows.keys()].filter((i) => rows[i][j] !== 0));
  const starts = [0];
  for (const column of columns) starts.push(starts.at(-1) + column.length);
  const values = columnMajor(rows).filter((value) => value !== 0);
  return compressedColumns(shapeOf(rows), columns.flat(), starts, numbers(type, values));
}

export function text(...lines) {
  const units = lines.map((line) => line.split("").map((unit) => unit.charCodeAt(0)));
  return dense(units, "uint16", CLASS.char);
}

export function cell(rows) {
  return array(CLASS.cell, shapeOf(rows), columnMajor(rows));
}

export function struct(items, dimensions = [1, items.length]) {
  const fields = Object.keys(items[0]);
  const names = Buffer.from(fields.map((field) => field.padEnd(32, "\0")).join(""));
  return array(CLASS.struct, dimensions, [numbers("int32", [32]), element(1, names), ...items.flatMap(Object.values)]);
}

/** `tamper` may change a variable's bytes before they are compressed. */
export function writeMat(variables, options = {}) {
  const {
    littleEndian = true,
    smallTags = true,
    compressed = false,
    version = 0x100,
    tamper = (bytes) => bytes,
  } = options;
  const header = [Buffer.from("MATLAB 5.0 MAT-file".padEnd(124)), pack("uint16", [version, 0x4d49], littleEndian)];
  const body = Object.entries(variables).flatMap(([name, variable]) => {
    const bytes = tamper(variable({ littleEndian, smallTags }, name));
    if (!compressed) return [bytes];
    const stream = deflateSync(bytes);
    return [pack("uint32", [15, stream.length], littleEndian), stream];
  });
  return new Uint8Array(Buffer.concat([...header, ...body]));
}
