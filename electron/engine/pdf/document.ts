// An open PDF: its last revision, and any earlier one on request.
import { failure } from '../../api/errors.ts';
import type { ByteSource } from '../io/source.ts';
import { Revision, type ObjectCache } from './revision.ts';
import { unlock, type Security } from './security.ts';
import { findHeader, PdfFile } from './syntax/file.ts';
import { damaged } from './syntax/objects.ts';
import { objectHeaders, unlessDamaged } from './syntax/scan.ts';
import { lastEnding, readEnding, Sections } from './syntax/xref.ts';

/** How far after a cross-reference section its `startxref` is looked for. */
const ENDING_WINDOW = 4096;

/** Junk may come before the header, but a ZIP, CMS or MIME file that merely holds a PDF is not one. */
export function isPdf(source: ByteSource): boolean {
  const header = findHeader(source);
  if (header <= 0) return header === 0;
  const junk = source.read(0, header).toString('latin1');
  const isCms = junk.startsWith('0') && junk.includes('\x2a\x86\x48\x86\xf7\x0d\x01');
  const isArchive = /^(PK|Rar!|7z)/.test(junk) || junk.slice(257, 262) === 'ustar';
  return !isCms && !isArchive && !/^content-type:\s*multipart\//im.test(junk);
}

export function openPdf(source: ByteSource, { password }: { password?: string } = {}): PdfDocument {
  return new PdfDocument(source, password);
}

export class PdfDocument {
  readonly file: PdfFile;
  readonly latest: Revision;
  readonly #cache: ObjectCache;
  readonly #sections: Sections;
  readonly #password: string | undefined;
  readonly #opened = new Map<number, Revision>();

  constructor(source: ByteSource, password?: string) {
    this.file = new PdfFile(source);
    this.#cache = { file: this.file, objects: new Map(), objectStreams: new Map() };
    this.#sections = new Sections(this.file);
    this.#password = password;
    const latest = unlessDamaged(() => this.revisionAt(source.size));
    if (!latest) throw this.isCutShort() ? failure('pdf-truncated') : damaged('no pages can be found');
    this.latest = latest;
  }

  get source(): ByteSource {
    return this.file.source;
  }

  get security(): Security | undefined {
    return this.#cache.security;
  }

  /** The file's size at the end of each revision, oldest first. Bytes after the last one are in none. */
  get revisions(): number[] {
    const { file, latest } = this;
    const offsets =
      latest.sections.length > 0
        ? latest.sections.map(({ end }) => file.search('startxref', end, end + ENDING_WINDOW).next().value)
        : [...file.search('startxref', 0, latest.size)];
    const ends = new Set([lastEnding(file, latest.size)?.end ?? latest.size]);
    for (const offset of offsets) {
      const ending = offset === undefined ? undefined : readEnding(file, offset, latest.size);
      // The first section of a linearised file has an ending too, which points nowhere.
      if (ending && ending.pointer > 0 && ending.pointer < ending.end) ends.add(ending.end);
    }
    return [...ends].sort((one, other) => one - other);
  }

  /** Whether the first `size` bytes end as a PDF does, with nothing but white space after that. */
  endsRevision(size: number): boolean {
    const tail = this.file.text(Math.max(0, size - ENDING_WINDOW), size);
    const last = tail.lastIndexOf('startxref');
    return size <= this.source.size && last >= 0 && /^startxref\s*\d+\s*%%EOF[\s\0]*$/.test(tail.slice(last));
  }

  /** Whether the file stops in the middle of a revision. */
  isCutShort(): boolean {
    const { size } = this.source;
    const ending = lastEnding(this.file, size);
    return !ending || !objectHeaders(this.file, ending.end, size).next().done;
  }

  /** Opens a longer version of this file, with the same password. */
  reopen(source: ByteSource): PdfDocument {
    return new PdfDocument(source, this.#password);
  }

  /** The document as it was when the file had this size. */
  revisionAt(size: number): Revision {
    const revision = this.#opened.get(size) ?? unlessDamaged(() => this.#follow(size)) ?? this.#rebuild(size);
    this.#opened.set(size, revision);
    return revision;
  }

  #follow(size: number): Revision {
    const ending = lastEnding(this.file, size);
    if (!ending) throw damaged('there is no startxref');
    const revision = new Revision(this.#cache, size, this.#sections.chain(ending.pointer, size));
    this.#unlock(revision);
    return withPages(revision);
  }

  #rebuild(size: number): Revision {
    const revision = new Revision(this.#cache, size, []);
    this.#unlock(revision);
    revision.findPackedObjects();
    return withPages(revision);
  }

  /** The last revision's encryption serves them all. An update that alters it is a change like any other. */
  #unlock(revision: Revision): void {
    if (this.#opened.size > 0 || this.#cache.security) return;
    const encrypt = revision.dictionary(revision.trailer.get('Encrypt'));
    if (!encrypt) return;
    this.#cache.security = unlock(revision, encrypt, this.#password);
    this.#cache.objects.clear();
  }
}

function withPages(revision: Revision): Revision {
  if (!revision.dictionary(revision.catalog.get('Pages'))) throw damaged('there is no page tree');
  return revision;
}
