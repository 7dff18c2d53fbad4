// Proofs of existence (ETSI EN 319 102-1 §5.6.2.3): the earliest time at which each object is proven to have existed.
import { hash } from 'node:crypto';

const digests = new WeakMap<Buffer, string>();

/** An object is known by its digest, so a proof holds for the same bytes wherever they stand. */
export class ProofsOfExistence {
  readonly #earliest = new Map<string, Date>();

  add(object: Buffer, time: Date): void {
    const known = this.#earliest.get(digestOf(object));
    if (!known || time < known) this.#earliest.set(digestOf(object), time);
  }

  earliest(object: Buffer | undefined): Date | undefined {
    // Most files have no time-stamp, and then nothing is hashed.
    return object && this.#earliest.size > 0 ? this.#earliest.get(digestOf(object)) : undefined;
  }
}

function digestOf(object: Buffer): string {
  const digest = digests.get(object) ?? hash('sha256', object, 'base64');
  digests.set(object, digest);
  return digest;
}
