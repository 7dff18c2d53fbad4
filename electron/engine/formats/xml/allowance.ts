// The work that one file's XML signatures may ask for. A small file could otherwise have a large part digested
// over and over. docs/xml.md states these limits.
import { failure } from '../../../api/errors.ts';
import type { Watch } from '../../io/source.ts';

export const MAX_SIGNATURES = 1000;
export const MAX_REFERENCES = 50_000;
/** Of one reference. */
export const MAX_TRANSFORMS = 16;
/** Work is counted in bytes parsed, made or digested. The more XML a file has, the more it may ask for. */
const BASE_WORK = 128 * 1024 * 1024;
const WORK_PER_BYTE = 64;
const MAX_WORK = 1024 * 1024 * 1024;
/** What looking at one node counts as. */
const NODE_WORK = 32;
const STREAMED_PER_WORK = 256;

export class Allowance {
  readonly watch: Watch;
  #signatures = 0;
  #references = 0;
  #work = 0;
  #workLimit = BASE_WORK;
  readonly #inputs = new Set<string>();

  constructor(watch: Watch = {}) {
    this.watch = watch;
  }

  /** For each XML file that is read. It counts once. */
  allowFor({ name, size }: { name: string; size: number }): void {
    if (!this.#inputs.has(name)) this.#workLimit = Math.min(this.#workLimit + size * WORK_PER_BYTE, MAX_WORK);
    this.#inputs.add(name);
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
    if (this.#work > this.#workLimit) throw failure('xml-too-much-work', { limit: this.#workLimit });
  }

  /** For a file that is only hashed, which is far less work, and may be far larger. */
  countStreamed(count: number): void {
    this.countBytes(count / STREAMED_PER_WORK);
  }

  readonly countNodes = (count: number): void => this.countBytes(count * NODE_WORK);
}
