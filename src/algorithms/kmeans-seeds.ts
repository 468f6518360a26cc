import { pickRows } from "../matrix/dense.js";
import type { Random } from "../matrix/random.js";
import type { Dense } from "../matrix/types.js";

/** Writes each point's squared distance to its nearest centre, were point `centre` one too, and returns their sum. */
function distancesWith({ rows, cols, data }: Dense, centre: number, before: Float64Array, after: Float64Array): number {
  const start = centre * cols;
  let total = 0;
  for (let row = 0, at = 0; row < rows; row++) {
    let distance = 0;
    for (let col = 0; col < cols; col++, at++) {
      const difference = data[at] - data[start + col];
      distance += difference * difference;
    }
    after[row] = Math.min(distance, before[row]);
    total += after[row];
  }
  return total;
}

function drawInProportion(weights: Float64Array, total: number, random: Random): number {
  let index = 0;
  for (let rest = random() * total - weights[0]; rest > 0 && index + 1 < weights.length; rest -= weights[index])
    index++;
  return index;
}

/** Greedy k-means++ (Arthur and Vassilvitskii, 2007): each centre is the best of a few draws. */
export function seedCentres(points: Dense, clusters: number, random: Random): Dense {
  const draws = 2 + Math.floor(Math.log(clusters));
  let [current, best, trial] = [0, 1, 2].map(() => new Float64Array(points.rows).fill(Number.POSITIVE_INFINITY));
  const picks = [Math.floor(random() * points.rows)];
  let total = distancesWith(points, picks[0], current, current);
  for (let centre = 1; centre < clusters; centre++) {
    let bestTotal = Number.POSITIVE_INFINITY;
    for (let draw = 0; draw < draws; draw++) {
      const pick = drawInProportion(current, total, random);
      const trialTotal = distancesWith(points, pick, current, trial);
      if (trialTotal >= bestTotal) continue;
      [best, trial, bestTotal, picks[centre]] = [trial, best, trialTotal, pick];
    }
    [current, best, total] = [best, current, bestTotal];
  }
  return pickRows(points, picks);
}
