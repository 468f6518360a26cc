import { InputError } from "../../matrix/errors.js";
import { describePlace, type Place } from "./elements.js";

// Well above what an engine spends on a matrix's few objects: a full heap ends the process, where a refusal would not.
const BYTES_PER_VALUE = 1024;

/** Counts memory before it is taken, since a few bytes of header can describe gigabytes. */
export class Budget {
  readonly #maxBytes: number;
  #spentBytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  spend(bytes: number, place: Place): void {
    this.#spentBytes += bytes;
    if (this.#spentBytes <= this.#maxBytes) return;
    throw new InputError(
      "unsupported-file",
      `readMat: the data at ${describePlace(place)} takes the memory needed to ${this.#spentBytes} bytes, over the ` +
        `limit of ${this.#maxBytes}; if the file is sound, raise maxBytes or pick fewer variables with the variables option`,
    );
  }

  spendOnValues(count: number, place: Place): void {
    this.spend(count * BYTES_PER_VALUE, place);
  }
}
