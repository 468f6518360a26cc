import type { Csr } from "../matrix/types.js";

export const UNMATCHED = -1;

/**
 * The column of each row (or `UNMATCHED`) in a one-to-one matching of greatest total weight. Weights are counts:
 * positive integers, with an absent entry worth 0.
 *
 * This is the Hungarian method in its shortest-path form. It visits stored entries only, so a table of thousands of
 * rows and columns is never made dense. It is quickest with the shorter side as rows.
 */
export function heaviestMatching(weights: Csr): Int32Array {
  const matching = new Matching(weights);
  for (let row = 0; row < weights.rows; row++) matching.addRow(row);
  return matching.columnOf;
}

/**
 * The prices prove the matching optimal: a row's and a column's add up to at least their weight, and to exactly that
 * where they are matched; none is negative; whatever is unmatched has price 0.
 */
class Matching {
  readonly columnOf: Int32Array;
  readonly #rowOf: Int32Array;
  readonly #weights: Csr;
  readonly #rowPrice: Float64Array;
  readonly #columnPrice: Float64Array;
  readonly #distance: Float64Array;
  readonly #reachedFrom: Int32Array;

  constructor(weights: Csr) {
    const { rows, cols } = weights;
    this.columnOf = new Int32Array(rows).fill(UNMATCHED);
    this.#rowOf = new Int32Array(cols).fill(UNMATCHED);
    this.#weights = weights;
    this.#rowPrice = new Float64Array(rows);
    this.#columnPrice = new Float64Array(cols);
    this.#distance = new Float64Array(cols).fill(Infinity);
    this.#reachedFrom = new Int32Array(cols);
  }

  addRow(root: number): void {
    const { indptr, indices, data } = this.#weights;
    for (let p = indptr[root]; p < indptr[root + 1]; p++) {
      this.#rowPrice[root] = Math.max(this.#rowPrice[root], data[p] - this.#columnPrice[indices[p]]);
    }
    const reached: number[] = [];
    const end = this.#cheapestPath(root, reached);
    this.#reprice(root, reached, end.cost);
    this.#shiftAlongPath(root, end);
  }

  /** Dijkstra's search for the cheapest chain of swaps. Every column given a distance is added to `reached`. */
  #cheapestPath(root: number, reached: number[]): PathEnd {
    const { cols, indptr, indices, data } = this.#weights;
    const distance = this.#distance;
    // A key packs a distance and a column into one integer, ordered by distance.
    const queue = new MinHeap();
    let end: PathEnd = { cost: Infinity, row: root, column: UNMATCHED };

    const leaveRow = (row: number, rowDistance: number): void => {
      const costOfDropping = rowDistance + this.#rowPrice[row];
      if (costOfDropping < end.cost) end = { cost: costOfDropping, row, column: UNMATCHED };
      for (let p = indptr[row]; p < indptr[row + 1]; p++) {
        const column = indices[p];
        const cost = costOfDropping + this.#columnPrice[column] - data[p];
        if (cost >= end.cost || cost >= distance[column]) continue;
        if (this.#rowOf[column] === UNMATCHED) {
          end = { cost, row, column };
          continue;
        }
        if (distance[column] === Infinity) reached.push(column);
        distance[column] = cost;
        this.#reachedFrom[column] = row;
        queue.push(cost * cols + column);
      }
    };

    leaveRow(root, 0);
    while (queue.least < end.cost * cols) {
      const key = queue.pop();
      const column = key % cols;
      const isCurrent = key === distance[column] * cols + column;
      if (isCurrent) leaveRow(this.#rowOf[column], distance[column]);
    }
    return end;
  }

  #reprice(root: number, reached: readonly number[], pathCost: number): void {
    this.#rowPrice[root] -= pathCost;
    for (const column of reached) {
      const rise = Math.max(0, pathCost - this.#distance[column]);
      this.#columnPrice[column] += rise;
      this.#rowPrice[this.#rowOf[column]] -= rise;
      this.#distance[column] = Infinity;
    }
  }

  #shiftAlongPath(root: number, end: PathEnd): void {
    let { row, column } = end;
    for (;;) {
      const released = this.columnOf[row];
      this.columnOf[row] = column;
      if (column !== UNMATCHED) this.#rowOf[column] = row;
      if (row === root) return;
      column = released;
      row = this.#reachedFrom[released];
    }
  }
}

/** The last move of a chain of swaps: `row` takes a free column, or goes without one. */
interface PathEnd {
  readonly cost: number;
  readonly row: number;
  readonly column: number;
}

class MinHeap {
  readonly #keys: number[] = [];

  get least(): number {
    return this.#keys.length > 0 ? this.#keys[0] : Infinity;
  }

  push(key: number): void {
    const keys = this.#keys;
    let slot = keys.length;
    while (slot > 0 && keys[(slot - 1) >> 1] > key) {
      keys[slot] = keys[(slot - 1) >> 1];
      slot = (slot - 1) >> 1;
    }
    keys[slot] = key;
  }

  pop(): number {
    const keys = this.#keys;
    const least = keys[0];
    const size = keys.length - 1;
    const last = keys[size];
    let slot = 0;
    for (let child = 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= last) break;
      keys[slot] = keys[child];
      slot = child;
    }
    keys[slot] = last;
    keys.pop();
    return least;
  }
}
