// Each output row lists `step.setting` indices, then as many squared distances, nearest first.
import { NEIGHBOUR_BLOCK } from "./codes";
import { turnRows } from "./rearrange";
import { HUGE, multiplyAdd, zero } from "./simd";
import { Step, Structure } from "./step";
import { multiply } from "./tile";

/** Candidates turned on their side at a time, and how many vectors of each. The panel stays in the first-level cache. */
const PANEL = 12;
const PANEL_BYTES = PANEL * 4;
const PANEL_DEPTH = 64;

// @inline
function farthest(step: Step, row: i32): f32 {
  return load<f32>(step.output.row(row) + ((2 * step.setting - 1) << 2));
}

/** Orders by distance and then by index, so the list does not depend on the order of the offers. */
function offer(step: Step, row: i32, candidate: i32, distance: f32): void {
  const indices = step.output.row(row);
  const count = step.setting;
  const distances = indices + (count << 2);
  const index = <f32>candidate;
  let place = count;
  for (; place > 0; place--) {
    const other = load<f32>(distances + ((place - 1) << 2));
    const otherIndex = load<f32>(indices + ((place - 1) << 2));
    if (!(distance < other || (distance === other && index < otherIndex))) break;
    if (place === count) continue;
    store<f32>(distances + (place << 2), other);
    store<f32>(indices + (place << 2), otherIndex);
  }
  if (place === count) return;
  store<f32>(distances + (place << 2), distance);
  store<f32>(indices + (place << 2), index);
}

export function clearNeighbours(step: Step, firstRow: i32, endRow: i32): void {
  const count = step.setting;
  for (let row = firstRow; row < endRow; row++) {
    for (let at = 0; at < step.output.vectors << 2; at++) {
      store<f32>(step.output.row(row) + (at << 2), at >= count && at < 2 * count ? HUGE : 0);
    }
  }
}

/** Offers candidates to at most a block of queries and, if `mutual`, the queries to them. `second` is 1 to skip self. */
function compare(
  step: Step,
  firstRow: i32,
  endRow: i32,
  firstCandidate: i32,
  endCandidate: i32,
  mutual: bool,
  scratch: usize,
): void {
  const queries = step.a;
  const panel = scratch;
  const products = panel + 4 * PANEL_DEPTH * PANEL_BYTES;
  const squares = products + NEIGHBOUR_BLOCK * PANEL_BYTES;
  const limits = squares + PANEL_BYTES;
  const found = limits + PANEL_BYTES;
  for (let first = firstCandidate; first < endCandidate; first += PANEL) {
    const count = min(PANEL, endCandidate - first);
    const groups = (count + 3) >> 2;
    for (let v = 0; v < queries.vectors; v += PANEL_DEPTH) {
      const width = min(PANEL_DEPTH, queries.vectors - v);
      turnRows(panel, PANEL_BYTES, step.b, first, endCandidate, groups, v, width);
      const A = queries.row(firstRow) + (v << 4);
      multiply(
        products,
        PANEL_BYTES,
        A,
        queries.pitch,
        panel,
        PANEL_BYTES,
        endRow - firstRow,
        groups,
        4 * width,
        v > 0,
      );
    }
    for (let lane = 0; lane < PANEL; lane++) {
      store<f32>(squares + (lane << 2), lane < count ? load<f32>(step.d.row(first + lane)) : f32.POSITIVE_INFINITY);
      store<f32>(limits + (lane << 2), mutual && lane < count ? farthest(step, first + lane) : -1);
    }

    for (let row = firstRow, line = products; row < endRow; row++, line += PANEL_BYTES) {
      const ownSquare = v128.load32_splat(step.c.row(row));
      let limit = f32x4.splat(farthest(step, row));
      for (let at = 0; at < groups << 4; at += 16) {
        const sum = f32x4.add(ownSquare, v128.load(squares + at));
        const distances = f32x4.pmax(multiplyAdd(f32x4.splat(-2), v128.load(line + at), sum), zero());
        let hits = i32x4.bitmask(f32x4.le(distances, f32x4.pmax(limit, v128.load(limits + at))));
        if (hits === 0) continue;
        v128.store(found, distances);
        for (; hits !== 0; hits &= hits - 1) {
          const distance = load<f32>(found + (ctz(hits) << 2));
          const lane = (at >> 2) + ctz(hits);
          const candidate = step.firstScanned + first + lane;
          if (step.second && candidate === step.firstRow + row) continue;
          offer(step, row, candidate, distance);
          if (!mutual) continue;
          offer(step, candidate, row, distance);
          store<f32>(limits + (lane << 2), farthest(step, candidate));
        }
        limit = f32x4.splat(farthest(step, row));
      }
    }
  }
}

export function nearest(step: Step, firstRow: i32, endRow: i32, scratch: usize): void {
  for (let row = firstRow; row < endRow; row += NEIGHBOUR_BLOCK) {
    compare(step, row, min(row + NEIGHBOUR_BLOCK, endRow), 0, step.b.rows, false, scratch);
  }
}

/**
 * One round of a search among the rows of one matrix, where each distance serves both its ends. `first` is the round.
 * It pairs the blocks whose numbers add up to it, so no two tasks touch one list and the rounds cover every pair once.
 */
export function nearestPairs(step: Step, block: i32, scratch: usize): void {
  const partner = (step.first + step.tasks - block) % step.tasks;
  if (partner < block) return;
  const size = step.rowsPerTask;
  const rows = step.a.rows;
  compare(
    step,
    block * size,
    min((block + 1) * size, rows),
    partner * size,
    min((partner + 1) * size, rows),
    partner > block,
    scratch,
  );
}

// @inline
function addColumn(products: usize, byColumn: Structure, values: usize, col: i32, weight: f32): void {
  const rows = byColumn.columns;
  for (let band = 0; band < byColumn.bands; band++) {
    const end = (<usize>byColumn.start(band, col + 1)) << 2;
    for (let at = (<usize>byColumn.start(band, col)) << 2; at < end; at += 4) {
      const product = products + (load<u32>(rows + at) << 2);
      store<f32>(product, load<f32>(product) + weight * load<f32>(values + at));
    }
  }
}

/** `first` and `second` are the structures by row and by column. `third` has a zeroed line of products for each thread. */
export function sparseNearest(step: Step, firstRow: i32, endRow: i32, thread: i32): void {
  const byRow = changetype<Structure>(step.first);
  const byColumn = changetype<Structure>(step.second);
  const candidates = byRow.rows;
  const products = <usize>step.third + ((<usize>thread * candidates) << 2);
  const squares = step.c.data;
  clearNeighbours(step, firstRow, endRow);
  for (let row = firstRow; row < endRow; row++) {
    const query = step.firstRow + row;
    for (let band = 0; band < byRow.bands; band++) {
      for (let at = byRow.start(band, query), end = byRow.start(band, query + 1); at < end; at++) {
        const col = load<i32>(byRow.columns + ((<usize>at) << 2));
        addColumn(products, byColumn, step.b.data, col, load<f32>(step.a.data + ((<usize>at) << 2)));
      }
    }
    const ownSquare = load<f32>(squares + (query << 4));
    let limit = HUGE;
    for (let candidate = 0; candidate < candidates; candidate++) {
      const product = products + (candidate << 2);
      const distance = ownSquare + load<f32>(squares + (candidate << 4)) - 2 * load<f32>(product);
      store<f32>(product, 0);
      if (distance >= limit || candidate === query) continue;
      offer(step, row, candidate, max<f32>(distance, 0));
      limit = farthest(step, row);
    }
  }
}
