import { InputError } from "../../matrix/errors.js";
import type { MatValue } from "./types.js";

/** Stands for a sound array of a kind that cannot be returned. */
export class Refusal {
  readonly message: string;

  constructor(path: string, reason: string) {
    this.message = `readMat: ${path} ${reason}`;
  }
}

export type Member = MatValue | Refusal;

/** Without a prototype, `__proto__` and `constructor` are names like any other. */
export function emptyRecord(): Record<string, MatValue> {
  return Object.create(null);
}

/** A refused member throws when it is read. It is not enumerable, so its neighbours can still be listed and cloned. */
export function setMember(container: object, key: string | number, member: Member): void {
  if (!(member instanceof Refusal)) {
    Object.defineProperty(container, key, { value: member, enumerable: true, writable: true, configurable: true });
    return;
  }
  const get = (): never => {
    throw new InputError("unsupported-file", member.message);
  };
  Object.defineProperty(container, key, { get, enumerable: false, configurable: true });
}
