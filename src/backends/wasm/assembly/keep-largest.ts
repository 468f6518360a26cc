import { zero } from "./simd";
import { Step } from "./step";

/** `setting` is the width of a run. */
export function keepLargest(step: Step, firstRow: i32, endRow: i32): void {
  const runBytes = step.setting << 2;
  const rowBytes = step.output.cols << 2;
  for (let row = firstRow; row < endRow; row++) {
    const from = step.a.row(row);
    const to = step.output.row(row);
    for (let at = 0; at < rowBytes; at += 16) v128.store(to + at, zero());
    for (let first = 0; first < rowBytes; first += runBytes) {
      let winner = first;
      // Positive floats are in the order of their bits, and integers can be chosen between with no branch.
      let largest = 0;
      for (let at = first; at < first + runBytes; at += 4) {
        const bits = load<i32>(from + at);
        winner = select<i32>(at, winner, bits > largest);
        largest = max(largest, bits);
      }
      store<i32>(to + winner, largest);
    }
  }
}
