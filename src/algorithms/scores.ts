import { describeValue, InputError } from "../matrix/errors.js";
import type { Csr, DenseMatrix } from "../matrix/types.js";
import { heaviestMatching } from "./assignment.js";

/** One label per sample, as a list or as a dense matrix of one column or one row. Only equality matters. */
export type Labels = ArrayLike<number | bigint | string> | DenseMatrix<ArrayLike<number | bigint>>;

/** The share of samples labelled correctly under the best one-to-one matching of clusters to classes, from 0 to 1. */
export function accuracy(truth: Labels, labels: Labels): number {
  const { classes, clusters, samples } = partitions("accuracy", truth, labels);
  const table =
    classes.sizes.length <= clusters.sizes.length ? overlaps(classes, clusters) : overlaps(clusters, classes);
  const columnOf = heaviestMatching(table);
  return sumOverEntries(table, (count, row, column) => (columnOf[row] === column ? count : 0)) / samples;
}

/** Mutual information divided by the larger of the two entropies, from 0 to 1. */
export function nmi(truth: Labels, labels: Labels): number {
  const { classes, clusters, samples } = partitions("nmi", truth, labels);
  const table = overlaps(classes, clusters);
  // Equal partitions score exactly 1, whatever the rounding, and even when both entropies are 0.
  if (table.data.length === table.rows && table.rows === table.cols) return 1;
  const information = sumOverEntries(
    table,
    (count, row, column) => count * Math.log((count * samples) / (classes.sizes[row] * clusters.sizes[column])),
  );
  return Math.max(0, information) / Math.max(totalEntropy(classes), totalEntropy(clusters));
}

/** The adjusted Rand index: 1 for equal partitions, near 0 by chance, and as low as -0.5. */
export function ari(truth: Labels, labels: Labels): number {
  const { classes, clusters, samples } = partitions("ari", truth, labels);
  const inBoth = sum(overlaps(classes, clusters).data, pairsAmong);
  const inClass = sum(classes.sizes, pairsAmong);
  const inCluster = sum(clusters.sizes, pairsAmong);
  if (inBoth === inClass && inBoth === inCluster) return 1;
  const all = pairsAmong(samples);
  const inNeither = all - inClass - inCluster + inBoth;
  const agreement = inBoth * inNeither - (inClass - inBoth) * (inCluster - inBoth);
  return (2 * agreement) / (inClass * (all - inCluster) + inCluster * (all - inClass));
}

/** The share of samples that belong to the commonest class of their cluster, from 0 to 1. */
export function purity(truth: Labels, labels: Labels): number {
  const { classes, clusters, samples } = partitions("purity", truth, labels);
  return inCommonest(classes, clusters) / samples;
}

/** The entropy of the classes within a cluster, in nats, averaged over the samples. 0 is best. */
export function entropy(truth: Labels, labels: Labels): number {
  const { classes, clusters, samples } = partitions("entropy", truth, labels);
  return totalEntropyWithin(classes, clusters) / samples;
}

/** The normalised van Dongen criterion, from 0 for equal partitions to 1. */
export function vanDongen(truth: Labels, labels: Labels): number {
  const { classes, clusters, samples } = partitions("vanDongen", truth, labels);
  const unmatched = 2 * samples - inCommonest(classes, clusters) - inCommonest(clusters, classes);
  const largest = ({ sizes }: Partition): number => sizes.reduce((most, size) => Math.max(most, size));
  return unmatched && unmatched / (2 * samples - largest(classes) - largest(clusters));
}

/** The variation of information over the sum of the two entropies, from 0 for equal partitions to 1. */
export function variationOfInformation(truth: Labels, labels: Labels): number {
  const { classes, clusters } = partitions("variationOfInformation", truth, labels);
  const variation = totalEntropyWithin(classes, clusters) + totalEntropyWithin(clusters, classes);
  return variation && Math.min(1, variation / (totalEntropy(classes) + totalEntropy(clusters)));
}

/** How many samples are in the commonest of `groups` within their part of `parts`. */
function inCommonest(groups: Partition, parts: Partition): number {
  const { indices, data, cols } = overlaps(groups, parts);
  const largest = new Int32Array(cols);
  for (let p = 0; p < data.length; p++) largest[indices[p]] = Math.max(largest[indices[p]], data[p]);
  return sum(largest, (count) => count);
}

/** The entropy times the number of samples. */
function totalEntropy({ sizes, groupOf }: Partition): number {
  return sum(sizes, (size) => size * Math.log(groupOf.length / size));
}

/** The same for the entropy of `groups` that is left once `parts` is known. */
function totalEntropyWithin(groups: Partition, parts: Partition): number {
  return sumOverEntries(overlaps(groups, parts), (count, _, part) => count * Math.log(parts.sizes[part] / count));
}

/** Samples in groups, numbered from 0 in order of first appearance. */
interface Partition {
  readonly groupOf: Int32Array;
  readonly sizes: readonly number[];
}

function partitions(
  score: string,
  truth: Labels,
  labels: Labels,
): { classes: Partition; clusters: Partition; samples: number } {
  const classes = toPartition(`${score}: truth`, truth);
  const clusters = toPartition(`${score}: labels`, labels);
  const samples = classes.groupOf.length;
  if (clusters.groupOf.length !== samples) {
    throw invalidLabels(
      `${score}: truth has ${samples} entries, but labels has ${clusters.groupOf.length}; give both one label per sample, in the same order`,
    );
  }
  return { classes, clusters, samples };
}

function toPartition(subject: string, labels: Labels): Partition {
  const list = toList(subject, labels);
  if (list.length === 0) throw invalidLabels(`${subject} is empty; give one label per sample`);
  const groups = new Map<unknown, number>();
  const groupOf = new Int32Array(list.length);
  const sizes: number[] = [];
  for (let i = 0; i < list.length; i++) {
    const label = list[i];
    let group = groups.get(label);
    if (group === undefined) {
      if (!isLabel(label)) {
        throw invalidLabels(
          `${subject}[${i}] is ${describeValue(label)}; give that sample a number or a string, or leave it out of both lists`,
        );
      }
      group = sizes.push(0) - 1;
      groups.set(label, group);
    }
    groupOf[i] = group;
    sizes[group]++;
  }
  return { groupOf, sizes };
}

function toList(subject: string, labels: Labels): ArrayLike<unknown> {
  if (isList(labels)) return labels;
  if (typeof labels !== "object" || labels === null || !isList(labels.data)) {
    throw invalidLabels(`${subject} is ${describeValue(labels)}; pass an array with one number or string per sample`);
  }
  const { rows, cols, data } = labels;
  if ("indptr" in labels) throw invalidLabels(`${subject} is a sparse matrix; pass an array or one dense column`);
  if (data.length !== rows * cols) {
    throw invalidLabels(`${subject} is ${rows} x ${cols}, but its data has ${data.length} entries; make them agree`);
  }
  if (rows > 1 && cols > 1) {
    throw invalidLabels(
      `${subject} is a ${rows} x ${cols} matrix; pass one column or one row, with a label per sample`,
    );
  }
  return data;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return (
    typeof value === "object" &&
    value !== null &&
    "length" in value &&
    Number.isInteger(value.length) &&
    Number(value.length) >= 0
  );
}

function isLabel(value: unknown): boolean {
  return typeof value === "number" ? !Number.isNaN(value) : typeof value === "string" || typeof value === "bigint";
}

function invalidLabels(message: string): InputError {
  return new InputError("invalid-labels", message);
}

/** The contingency table. It is sparse, so it has at most an entry per sample however many groups there are. */
function overlaps(down: Partition, across: Partition): Csr {
  const rows = down.sizes.length;
  const cols = across.sizes.length;
  const cells = new Float64Array(down.groupOf.length).map((_, i) => down.groupOf[i] * cols + across.groupOf[i]).sort();
  const indptr = new Int32Array(rows + 1);
  const indices: number[] = [];
  const data: number[] = [];
  for (let start = 0, end = 0; start < cells.length; start = end) {
    while (end < cells.length && cells[end] === cells[start]) end++;
    indices.push(cells[start] % cols);
    data.push(end - start);
    // No group is empty, so every row sets its own end.
    indptr[Math.floor(cells[start] / cols) + 1] = data.length;
  }
  return { rows, cols, indptr, indices: Int32Array.from(indices), data };
}

function sumOverEntries(table: Csr, term: (count: number, row: number, column: number) => number): number {
  const { rows, indptr, indices, data } = table;
  let total = 0;
  for (let row = 0; row < rows; row++) {
    for (let p = indptr[row]; p < indptr[row + 1]; p++) total += term(data[p], row, indices[p]);
  }
  return total;
}

function sum(counts: ArrayLike<number>, term: (count: number) => number): number {
  let total = 0;
  for (let i = 0; i < counts.length; i++) total += term(counts[i]);
  return total;
}

function pairsAmong(count: number): number {
  return (count * (count - 1)) / 2;
}
