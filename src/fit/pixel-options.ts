// Where the rows of X lie in an image.
import type { Differences } from "../algorithms/total-variation.js";
import type { Engine } from "../backends/engine.js";
import { allocateCsr, csrEntry } from "../matrix/csr.js";
import { describeValue, InputError, OptionError } from "../matrix/errors.js";
import { type Csr, isSparse, type Matrix } from "../matrix/types.js";
import type { Call } from "./definition.js";
import { integer, invalidOption, matrix, type Option, type ParsedOptions } from "./option.js";

export interface Grid {
  readonly width: number;
  readonly height: number;
}

const gridOption: Option<Grid, Grid | undefined> = {
  info: {
    kind: "grid",
    about: "`{ width, height }` of a full image. The pixel in row r and column c is row `r * width + c` of X.",
  },
  parse(given, name) {
    if (given === undefined) return given;
    if (given?.width === undefined || given.height === undefined) {
      throw invalidOption(name, `must be { width, height } in pixels, but it is ${describeValue(given)} without both`);
    }
    const side = integer({ min: 1, default: 1, about: "" });
    return { width: side.parse(given.width, `${name}.width`), height: side.parse(given.height, `${name}.height`) };
  },
};

export const pixelOptions = {
  grid: gridOption,
  coordinates: matrix({
    about:
      "In place of `grid`, for a region of any shape: n x 2 whole numbers, the row and column of each pixel, in any order. Neighbours are 1 apart.",
  }),
};

type PixelOptions = ParsedOptions<typeof pixelOptions>;

/** For each pixel the one below it, and for each the one to its right, or `NONE`. */
type Neighbours = readonly [Int32Array, Int32Array];
const NONE = -1;

function neighboursOnGrid({ width, height }: Grid): Neighbours {
  const length = width * height;
  return [
    Int32Array.from({ length }, (_, pixel) => (pixel + width < length ? pixel + width : NONE)),
    Int32Array.from({ length }, (_, pixel) => ((pixel + 1) % width > 0 ? pixel + 1 : NONE)),
  ];
}

/** Sorts the pixels along each line of the image, so that the cost does not depend on how far apart they lie. */
function neighboursAt(coordinates: Matrix, name: string): Neighbours {
  const [rows, cols] = [0, 1].map((axis) =>
    Float64Array.from({ length: coordinates.rows }, (_, pixel) => {
      const value = isSparse(coordinates) ? csrEntry(coordinates, pixel, axis) : coordinates.data[2 * pixel + axis];
      if (Number.isSafeInteger(value)) return value;
      throw invalidOption(
        name,
        `must be whole numbers, but row ${pixel}, column ${axis} is ${value}; divide by the spacing of the pixels and round`,
      );
    }),
  );
  const nextAlong = (places: Float64Array, lines: Float64Array): Int32Array => {
    const order = Int32Array.from(places.keys()).sort((i, j) => lines[i] - lines[j] || places[i] - places[j] || i - j);
    const next = new Int32Array(order.length).fill(NONE);
    for (let at = 1; at < order.length; at++) {
      const [pixel, other] = [order[at - 1], order[at]];
      if (lines[pixel] !== lines[other]) continue;
      if (places[other] === places[pixel] + 1) next[pixel] = other;
      if (places[other] !== places[pixel]) continue;
      throw invalidOption(
        name,
        `has (${rows[pixel]}, ${cols[pixel]}) in both row ${pixel} and row ${other}; give each pixel a place of its own`,
      );
    }
    return next;
  };
  const neighbours = [nextAlong(rows, cols), nextAlong(cols, rows)] as const;
  if (coordinates.rows === 1 || neighbours.some((next) => next.some((other) => other !== NONE))) return neighbours;
  throw invalidOption(name, "has no two pixels 1 apart, so none has a neighbour; divide by the spacing of the pixels");
}

export function checkPixelOptions({ grid, coordinates }: PixelOptions, { name, X }: Call): void {
  if (!grid && !coordinates) {
    throw new OptionError(
      "missing-option",
      `${name}: say where the rows of X lie, with { grid: { width, height } } or { coordinates }; for data that is no image, use onmf.`,
    );
  }
  if (grid && coordinates) throw invalidOption(`${name}: grid`, "says what coordinates says; leave out one of the two");
  if (grid && grid.width * grid.height !== X.rows) {
    throw new InputError(
      "wrong-shape",
      `${name}: a grid of ${grid.width} x ${grid.height} has ${grid.width * grid.height} pixels, but X has ${X.rows} rows; give X a row for each pixel, or pass coordinates for part of an image.`,
    );
  }
  if (coordinates && (coordinates.rows !== X.rows || coordinates.cols !== 2)) {
    throw new InputError(
      "wrong-shape",
      `${name}: coordinates must be ${X.rows} x 2, but it is ${coordinates.rows} x ${coordinates.cols}; give a row and a column for each row of X.`,
    );
  }
}

function differencesTo(next: Int32Array): Csr {
  const pairs = next.reduce((count, other) => count + Number(other !== NONE), 0);
  const result = allocateCsr(next.length, next.length, 2 * pairs);
  for (let pixel = 0, at = 0; pixel < next.length; pixel++) {
    const other = next[pixel];
    if (other !== NONE) {
      result.indices[at] = Math.min(pixel, other);
      result.data[at++] = Math.sign(pixel - other);
      result.indices[at] = Math.max(pixel, other);
      result.data[at++] = Math.sign(other - pixel);
    }
    result.indptr[pixel + 1] = at;
  }
  return result;
}

/** `call` starts the message if the coordinates cannot be those of pixels. */
export function uploadDifferences(engine: Engine, { grid, coordinates }: PixelOptions, call: string): Differences {
  const [below, right] = coordinates
    ? neighboursAt(coordinates, `${call}: coordinates`)
    : neighboursOnGrid(grid as Grid);
  return [engine.upload(differencesTo(below)), engine.upload(differencesTo(right))];
}
