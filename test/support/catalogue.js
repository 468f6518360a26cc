import * as partwise from "partwise";

/** Each method as `[id, run]`. `run` adds what the method requires beyond `clusters`: here, two labels for each class. */
export const catalogue = partwise.methods.map(({ id, family }) => {
  const method = Object.values(partwise).find(({ info }) => info?.id === id);
  const withRequired = (truth, options) =>
    family === "labelled"
      ? { labels: truth.map((label, row) => (row < 2 * options.clusters ? label : -1)), ...options }
      : options;
  return [id, { method, withRequired, run: ({ X, truth }, options) => method(X, withRequired(truth, options)) }];
});
