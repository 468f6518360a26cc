// Seeded data with planted structure. It is written in place, so that making it leaves no garbage in a memory figure.

/** Marsaglia's xorshift, on (0, 1). */
function randomFrom(seed) {
  const state = Int32Array.of(Math.imul(seed + 1, 0x9e3779b9));
  return () => {
    state[0] ^= state[0] << 13;
    state[0] ^= state[0] >>> 17;
    state[0] ^= state[0] << 5;
    return ((state[0] >>> 9) + 0.5) / 2 ** 23;
  };
}

export function uniform(rows, cols, seed, size = 1) {
  const random = randomFrom(seed);
  const data = new Float32Array(rows * cols);
  for (let at = 0; at < data.length; at++) data[at] = size * random();
  return { rows, cols, data };
}

/** Row i is mostly part `i % classes`, with two other parts and noise. */
export function denseMixture(rows, cols, classes = 20) {
  const random = randomFrom(1);
  const parts = uniform(classes, cols, 2).data.map((value) => value ** 2);
  const data = new Float32Array(rows * cols);
  for (let row = 0; row < rows; row++) {
    const own = (row % classes) * cols;
    const [second, third] = [random(), random()].map((draw) => Math.floor(draw * classes) * cols);
    const [secondWeight, thirdWeight] = [0.2 * random(), 0.1 * random()];
    for (let col = 0; col < cols; col++) {
      const mixed = secondWeight * parts[second + col] + thirdWeight * parts[third + col];
      data[row * cols + col] = 0.45 * parts[own + col] + mixed + 0.25 * random();
    }
  }
  return { rows, cols, data };
}

/** Word counts: early columns are far more frequent, and half of a row's words belong to topic `row % topics`. */
export function sparseCounts(rows, cols, perRow, topics = 30) {
  const random = randomFrom(3);
  const topicWords = uniform(topics, perRow, 4).data;
  const indptr = new Int32Array(rows + 1);
  const indices = new Int32Array(rows * perRow);
  const data = new Float32Array(rows * perRow);
  for (let row = 0, at = 0; row < rows; row++) {
    // One word from each of `perRow` rising bands keeps the columns sorted and distinct.
    for (let band = 0, col = -1; band < perRow; band++, at++) {
      const isTopical = random() < 0.5;
      const place = (band + (isTopical ? topicWords[(row % topics) * perRow + band] : random())) / perRow;
      col = Math.max(col + 1, Math.floor(cols * place * place * place));
      indices[at] = col;
      data[at] = Math.ceil(random() * (isTopical ? 4 : 3));
    }
    indptr[row + 1] = at;
  }
  return { rows, cols, indptr, indices, data };
}

/** Positive factors whose product has the mean of X. */
export function randomStart({ rows, cols, data }, rank) {
  const mean = data.reduce((sum, value) => sum + value, 0) / (rows * cols);
  const size = 2 * Math.sqrt(mean / rank);
  return { W: uniform(rows, rank, 5, size), H: uniform(rank, cols, 6, size) };
}
