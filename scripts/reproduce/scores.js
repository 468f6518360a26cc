// What is measured of a fit.
import { accuracy, nmi } from "partwise";

/** Closer figures count as agreeing. */
export const MARGIN_POINTS = 3;

function percentage(name, share) {
  return {
    name,
    of: (fit, trial) => 100 * share(fit, trial),
    format: (value) => value.toFixed(1),
    fallsShort: (ours, theirs) => ours < theirs - MARGIN_POINTS,
  };
}

function onAll(compare) {
  return ({ labels }, { truth }) => compare(truth, labels);
}

function onUnlabelled(compare) {
  return ({ labels }, { truth, options }) => {
    const isUnlabelled = (_, row) => options.labels[row] === -1;
    return compare(truth.filter(isUnlabelled), labels.filter(isUnlabelled));
  };
}

export const ACC = percentage("ACC", onAll(accuracy));
export const NMI = percentage("NMI", onAll(nmi));
export const UNLABELLED_ACC = percentage("unlabelled ACC", onUnlabelled(accuracy));
export const UNLABELLED_NMI = percentage("unlabelled NMI", onUnlabelled(nmi));
