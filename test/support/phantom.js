// Made-up hyperspectral images.
import { seededRandom } from "../../src/matrix/random.ts";

export function gaussian(random) {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** Two Voronoi cells for each class, with a spectrum to a class, uneven brightness, and clipped noise of deviation 1. */
export function phantom({ width, height }, bands, classes, seed) {
  const random = seededRandom(seed, 2000);
  const sites = Array.from({ length: 2 * classes }, () => [height * random(), width * random()]);
  const spectra = Float64Array.from({ length: classes * bands }, () => 0.3 + random() ** 3);
  const truth = Int32Array.from({ length: width * height }, (_, pixel) => {
    const distances = sites.map(([row, col]) => (row - Math.floor(pixel / width)) ** 2 + (col - (pixel % width)) ** 2);
    return distances.indexOf(Math.min(...distances)) % classes;
  });
  const data = new Float32Array(truth.length * bands);
  for (const [pixel, label] of truth.entries()) {
    const brightness = 0.7 + 0.6 * random();
    for (let band = 0; band < bands; band++)
      data[pixel * bands + band] = Math.max(0, brightness * spectra[label * bands + band] + gaussian(random));
  }
  return { X: { rows: truth.length, cols: bands, data }, truth };
}
