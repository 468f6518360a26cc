// The trials that several families share, so that their figures can be compared and each baseline runs once.
import { COIL20, Isolet, JAFFE, ORL, TDT2, Yale } from "./data-sets.js";
import { classSubsets, whole, withoutRareTerms } from "./protocols.js";

export const yale = whole(Yale, 10);
export const orl = whole(ORL, 10);
export const jaffe = whole(JAFFE, 10);
export const coil20 = whole(COIL20, 5);
export const isolet = whole(Isolet, 5);
export const coil20Subsets = classSubsets(COIL20, [4, 7, 10], 5);
export const tdt2Subsets = withoutRareTerms(classSubsets(TDT2, [5], 10), 10);
