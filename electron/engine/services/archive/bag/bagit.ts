// BagIt itself (RFC 8493): writing a bag, and telling whether one is complete and valid.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { failure, isFailure } from '../../../../api/errors.ts';
import { isSystemFile } from '../../../io/folder.ts';
import { pathInside } from '../../../io/names.ts';
import { writeFile } from '../../../io/output.ts';
import { fleetingChunks, openFile, readSmallFile, type Content, type Watch } from '../../../io/source.ts';
import { onFile } from '../../../io/system-errors.ts';
import { decodeText, normalised } from '../../../io/text.ts';

export const MAX_MANIFEST_SIZE = 500 * 1024 * 1024;
const MANIFEST = /^(tag)?manifest-(md5|sha1|sha224|sha256|sha384|sha512)\.txt$/;

export class BagWriter {
  readonly #folder: string;
  readonly #manifest: string[] = [];
  #size = 0;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** `name` is under `data/`, with slashes, and has no percent sign or line end for a manifest to escape. */
  async add(name: string, content: Content): Promise<void> {
    const { line, size } = await this.#write(`data/${name}`, content);
    this.#manifest.push(line);
    this.#size += size;
  }

  async finish(info: Record<string, string>): Promise<void> {
    const lines = (items: string[]): Buffer[] => items.map((line) => Buffer.from(`${line}\n`));
    const facts = Object.entries({ ...info, 'Payload-Oxum': `${this.#size}.${this.#manifest.length}` });
    const tags = [
      await this.#write('manifest-sha256.txt', lines(this.#manifest)),
      await this.#write('bag-info.txt', lines(facts.map(([label, value]) => `${label}: ${value}`))),
      await this.#write('bagit.txt', lines(['BagIt-Version: 1.0', 'Tag-File-Character-Encoding: UTF-8'])),
    ];
    await this.#write('tagmanifest-sha256.txt', lines(tags.map(({ line }) => line)));
  }

  async #write(name: string, content: Content): Promise<{ line: string; size: number }> {
    const path = join(this.#folder, name);
    const hasher = createHash('sha256');
    let size = 0;
    async function* measured(): AsyncGenerator<Buffer> {
      for await (const chunk of content) {
        hasher.update(chunk);
        size += chunk.length;
        yield chunk;
      }
    }
    onFile(path, () => mkdirSync(dirname(path), { recursive: true }));
    await writeFile({ path }, measured());
    return { line: `${hasher.digest('hex')}  ${name}`, size };
  }
}

/** §3: every listed file is there with its checksum, and every payload file is listed. Gives the payload's paths. */
export async function validateBag(folder: string, watch: Watch): Promise<string[]> {
  const isBag =
    existsSync(join(folder, 'bagit.txt')) &&
    /^BagIt-Version: *[01]\.\d+/m.test(readTagFile(folder, 'bagit.txt'));
  const manifests = (isBag ? onFile(folder, () => readdirSync(folder)) : []).flatMap((name) => {
    const [, tag, algorithm] = MANIFEST.exec(name) ?? [];
    return algorithm ? [{ name, isPayload: !tag, algorithm }] : [];
  });
  if (!manifests.some(({ isPayload }) => isPayload)) throw failure('bag-unknown', { path: folder });

  const data = pathInside(folder, 'data');
  const present = onFile(data, () => readdirSync(data, { recursive: true, withFileTypes: true }))
    .filter((entry) => !entry.isDirectory())
    .map((entry) => ({ name: entry.name, path: join(entry.parentPath, entry.name) }));
  let payload = new Set<string>();
  for (const { name, isPayload, algorithm } of manifests) {
    const listed = new Set<string>();
    for (const line of readTagFile(folder, name)
      .split(/\r\n?|\n/)
      .filter((one) => one.trim())) {
      const [, checksum, written] = /^([\da-f]+)[ \t]+(?:\*|(?![ \t]))(.+)$/is.exec(line) ?? [];
      if (!checksum || !written) throw failure('bag-file-damaged', { name });
      const path = locate(folder, written);
      if ((await checksumOf(path, algorithm, watch)) !== checksum.toLowerCase())
        throw failure('bag-file-damaged', { name: written });
      listed.add(path.normalize('NFC'));
    }
    if (!isPayload) continue;
    const stray = present.find(({ name, path }) => !listed.has(path.normalize('NFC')) && !isSystemFile(name));
    if (stray)
      throw failure('bag-file-unlisted', { name: relative(folder, stray.path).replaceAll(sep, '/') });
    payload = listed;
  }
  return present.map(({ path }) => path).filter((path) => payload.has(path.normalize('NFC')));
}

/** §2.1.3 escapes percent signs, which older tools do not; §6.1.1.2 warns that systems normalise names. */
export function locate(folder: string, written: string): string {
  const decoded = written.replace(/%(0a|0d|25)/gi, decodeURIComponent);
  for (const name of new Set([decoded, written, normalised(decoded, 'NFC'), normalised(decoded, 'NFD')])) {
    try {
      return pathInside(folder, name);
    } catch (error) {
      if (!isFailure(error, 'file-missing')) throw error;
    }
  }
  throw failure('bag-file-missing', { name: written });
}

function readTagFile(folder: string, name: string): string {
  return decodeText(readSmallFile(pathInside(folder, name), MAX_MANIFEST_SIZE));
}

async function checksumOf(path: string, algorithm: string, watch: Watch): Promise<string> {
  using file = openFile(path);
  const hasher = createHash(algorithm);
  for await (const chunk of fleetingChunks(file, watch)) hasher.update(chunk);
  return hasher.digest('hex');
}
