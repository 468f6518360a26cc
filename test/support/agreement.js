import { expect } from "vitest";
import { evaluate, evaluateOnReference } from "./backends.js";
import { distance } from "./matrices.js";

/** Of the largest value in a result: some tens of float32 roundings. */
const PRIMITIVE_TOLERANCE = 5e-6;

export async function expectAgreement(open, matrices, build, tolerance = PRIMITIVE_TOLERANCE) {
  const actual = await evaluate(open, matrices, build);
  const expected = await evaluateOnReference(matrices, build);
  expect(actual.map(({ rows, cols }) => [rows, cols])).toEqual(expected.map(({ rows, cols }) => [rows, cols]));
  for (const [index, result] of actual.entries()) {
    expect(distance(result, expected[index]), `result ${index}`).toBeLessThanOrEqual(tolerance);
  }
}
