// Each use of a seed has its own stream of numbers, so that a change to one leaves the others as they were.
import { type Random, seededRandom } from "../matrix/random.js";

const FIRST_RESTART_STREAM = 16;

export const labelStream = (seed: number): Random => seededRandom(seed, 0);
export const sketchStream = (seed: number): Random => seededRandom(seed, 1);
export const restartStream = (seed: number, restart: number): Random =>
  seededRandom(seed, FIRST_RESTART_STREAM + restart);
