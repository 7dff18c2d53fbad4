// The work that one file's XML signatures may ask for. A small file could otherwise have a large part digested
// over and over. docs/xml.md states these limits.
import { failure } from '../../../api/errors.ts';
import type { Watch } from '../../io/source.ts';

export const MAX_SIGNATURES = 1000;
export const MAX_REFERENCES = 50_000;
/** Of one reference. */
export const MAX_TRANSFORMS = 16;
/** In bytes parsed, made or digested. */
const MAX_WORK = 512 * 1024 * 1024;
/** What looking at one node counts as. */
const NODE_WORK = 16;
const STREAMED_PER_WORK = 64;

export class Allowance {
  readonly watch: Watch;
  #signatures = 0;
  #references = 0;
  #work = 0;

  constructor(watch: Watch = {}) {
    this.watch = watch;
  }

  countSignatures(count: number): void {
    this.#signatures += count;
    if (this.#signatures > MAX_SIGNATURES) throw failure('too-many-signatures', { limit: MAX_SIGNATURES });
  }

  countReferences(count: number): void {
    this.#references += count;
    if (this.#references > MAX_REFERENCES)
      throw failure('xml-too-many-references', { limit: MAX_REFERENCES });
  }

  countBytes(count: number): void {
    this.#work += count;
    if (this.#work > MAX_WORK) throw failure('xml-too-much-work', { limit: MAX_WORK });
  }

  /** For a file that is only hashed, which is far less work, and may be far larger. */
  countStreamed(count: number): void {
    this.countBytes(count / STREAMED_PER_WORK);
  }

  readonly countNodes = (count: number): void => this.countBytes(count * NODE_WORK);
}
