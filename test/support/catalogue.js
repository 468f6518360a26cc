import * as partwise from "partwise";

/** An image one pixel high, in which each class is one stretch. */
function strip(truth) {
  const order = [...truth.keys()].sort((first, second) => truth[first] - truth[second]);
  return truth.map((_, row) => [0, order.indexOf(row)]);
}

/** Each method as `[id, run]`. `run` adds what the method requires beyond `clusters`: two labels a class, or an image. */
export const catalogue = partwise.methods.map(({ id, family, options: known }) => {
  const method = Object.values(partwise).find(({ info }) => info?.id === id);
  const withRequired = (truth, options) =>
    family === "labelled"
      ? { labels: truth.map((label, row) => (row < 2 * options.clusters ? label : -1)), ...options }
      : { ...(known.coordinates && { coordinates: strip(truth) }), ...options };
  return [id, { method, withRequired, run: ({ X, truth }, options) => method(X, withRequired(truth, options)) }];
});
