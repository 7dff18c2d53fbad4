// Finds a detached signature's document by its digest. Each file is hashed at most once for each algorithm.
import { dirname } from 'node:path';
import { isFailure, unlessFailed } from '../../api/errors.ts';
import { digestContent, type DigestAlgorithm } from '../crypto/digests.ts';
import type { DetachedSignature } from '../formats/format.ts';
import { fleetingChunks, type Watch } from '../io/source.ts';
import type { Container } from './container.ts';
import { folderOf, type Located, type Opener } from './located.ts';
import { hasSignatureName } from './names.ts';

/** Of the files that nobody asked about, the smallest are searched, up to this size in all. */
export const MAX_NEIGHBOUR_BYTES = 256 * 1024 * 1024;
/** A signature that names no digest costs a public-key operation for each file. This many, for one container. */
export const MAX_VALUE_CHECKS = 2000;

/** By digest in hexadecimal. */
type Index = Map<string, Located>;

/** The files that may be documents. */
interface Pools {
  asked: Located[];
  all: Located[];
  byFolder: Map<string, Located[]>;
}

export class DigestSearch {
  readonly #container: Container;
  readonly #watch: Watch;
  readonly #digests = new Map<DigestAlgorithm, Map<Located, Buffer | undefined>>();
  readonly #indexes = new Map<Located[], Map<DigestAlgorithm, Index>>();
  #pools: Pools | undefined;
  #valueChecks = 0;

  constructor(container: Container, watch: Watch = {}) {
    this.#container = container;
    this.#watch = { signal: watch.signal };
  }

  async among(files: Located[], signature: DetachedSignature): Promise<Located | undefined> {
    if (signature.digests.length === 0) return this.#byValue(files, signature);
    for (const { algorithm, value } of signature.digests) {
      const found = (await this.#indexOf(files, algorithm)).get(value.toString('hex'));
      if (found) return found;
    }
    return undefined;
  }

  /**
   * Searches the signature's folder, the one above, and then the whole container, so that of identical files the
   * nearest is taken. A signature that nobody asked about matters only if it is an entry's.
   */
  async around(file: Located, signature: DetachedSignature, isAsked: boolean): Promise<Located | undefined> {
    const { asked, all, byFolder } = (this.#pools ??= poolsOf(this.#container));
    const folder = folderOf(file);
    for (const pool of isAsked ? [byFolder.get(folder), byFolder.get(dirname(folder)), all] : [asked]) {
      const found = pool && (await this.among(pool, signature));
      if (found && found !== file) return found;
    }
    return undefined;
  }

  async #indexOf(files: Located[], algorithm: DigestAlgorithm): Promise<Index> {
    const known = this.#indexes.get(files) ?? new Map<DigestAlgorithm, Index>();
    this.#indexes.set(files, known);
    const ready = known.get(algorithm);
    if (ready) return ready;
    const index: Index = new Map();
    for (const file of files) {
      const digest = (await this.#digestOf(file, algorithm))?.toString('hex');
      if (digest !== undefined && !index.has(digest)) index.set(digest, file);
    }
    known.set(algorithm, index);
    return index;
  }

  async #byValue(files: Located[], signature: DetachedSignature): Promise<Located | undefined> {
    for (const file of files) {
      if (++this.#valueChecks > MAX_VALUE_CHECKS) return undefined;
      using source = unlessFailed(() => this.#container.opener.open(file));
      const digest = async (algorithm: DigestAlgorithm): Promise<Buffer> =>
        (await this.#digestOf(file, algorithm)) ?? Buffer.alloc(algorithm.size);
      if (source && (await signature.fits({ source, digest }))) return file;
    }
    return undefined;
  }

  /** A file that cannot be read is nobody's document. If it was asked about, its own report says why. */
  async #digestOf(file: Located, algorithm: DigestAlgorithm): Promise<Buffer | undefined> {
    const known = this.#digests.get(algorithm) ?? new Map<Located, Buffer | undefined>();
    this.#digests.set(algorithm, known);
    if (known.has(file)) return known.get(file);
    try {
      using source = this.#container.opener.open(file);
      known.set(file, (await digestContent([algorithm], fleetingChunks(source, this.#watch)))[0]);
    } catch (error) {
      if (!isFailure(error)) throw error;
      known.set(file, undefined);
    }
    return known.get(file);
  }
}

function poolsOf({ entries, neighbours, opener }: Container): Pools {
  const asked = documentsAmong(entries, opener).map(({ file }) => file);
  let total = 0;
  const affordable = documentsAmong(neighbours, opener)
    .sort((one, other) => one.size - other.size)
    .filter(({ size }) => (total += size) <= MAX_NEIGHBOUR_BYTES);
  const all = [...asked, ...affordable.map(({ file }) => file)];
  return { asked, all, byFolder: Map.groupBy(all, folderOf) };
}

/** A pipe is left out, since hashing would use it up. */
function documentsAmong(files: Located[], opener: Opener): { file: Located; size: number }[] {
  return files.flatMap((file) => {
    const size = hasSignatureName(file.name) ? undefined : unlessFailed(() => opener.sizeOf(file));
    return size === undefined ? [] : { file, size };
  });
}
