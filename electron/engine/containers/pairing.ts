// Pairs the detached signatures of a container with their documents: by name, and what is left by digest.
import { isFailure } from '../../api/errors.ts';
import type { DetachedSignature, PairedBy } from '../formats/format.ts';
import { openSigned } from '../formats/table.ts';
import type { Watch } from '../io/source.ts';
import type { Container } from './container.ts';
import { DigestSearch } from './digest-search.ts';
import { folderOf, type Located, type Opener } from './located.ts';
import { findByNames, hasSignatureName, matchNames, type NameMatch } from './names.ts';

/** A larger file is not read to learn whether it is a detached signature. Text must be decoded for that. */
const MAX_SIGNATURE_SIZE = { binary: 64 * 1024 * 1024, text: 4 * 1024 * 1024 };
/** Beside a file that was asked about alone: the neighbours with unrelated names that are looked into. */
export const MAX_NEIGHBOURS_READ = 256;

const DOCUMENT_NAME =
  /\.(pdf|(doc|xls|ppt)[xm]?|od[tsp]|rtf|html?|csv|jpe?g|png|tiff?|zip|eml|c[er]t|cer|crl)$/i;
/** BER, Base64 or PEM, after any byte-order mark. */
const MESSAGE_START = /^(0|[\s\0\xbb\xbf\xef\xfe\xff>]*[M-])/;
/** An XML file whose root is a signature, or a list of them. */
const XML_SIGNATURE_START = /^[^<]{0,16}(<[?!][^<>]*>\s*)*<([\w.-]+:)?(XAdES|document-)?Signatures?[\s>]/i;

export interface Pairing {
  /** Several come back only where they could not be told apart. */
  documents: Located[];
  pairedBy: PairedBy;
}

interface Leftover extends NameMatch<Located> {
  file: Located;
  isAsked: boolean;
  /** The files in its folder that have these names. */
  siblingsNamed(names: string[]): Located[];
}

/**
 * Gives what each entry would be checked against, should it prove to be a signature, and the same for those
 * neighbours that may be signatures. A signature that bears a document's whole name is never paired with another,
 * or an altered document could hide behind a renamed original.
 */
export async function pairSignatures(container: Container, watch?: Watch): Promise<Map<Located, Pairing>> {
  const { entries, neighbours, opener } = container;
  const asked = new Set(entries);
  const pairings = new Map<Located, Pairing>();
  const leftovers: Leftover[] = [];
  for (const siblings of Map.groupBy([...entries, ...neighbours], folderOf).values()) {
    const match = matchNames(siblings);
    const siblingsNamed = findByNames(siblings);
    for (const file of siblings.filter((one) => asked.has(one) || !DOCUMENT_NAME.test(one.name))) {
      const found = match(file);
      const { documents, isNamed } = found;
      const isAsked = asked.has(file);
      if (documents.length > 0 && (isAsked || hasSignatureName(file.name)))
        pairings.set(file, { documents, pairedBy: isNamed ? 'name' : 'stem' });
      const isSettled = isNamed && documents.length === 1 && pairings.has(file) && !/\.xml$/i.test(file.name);
      if (!isSettled && !DOCUMENT_NAME.test(file.name))
        leftovers.push({ ...found, file, isAsked, siblingsNamed });
    }
  }

  const search = new DigestSearch(container, watch);
  for (const leftover of worthReading(leftovers, asked)) {
    watch?.signal?.throwIfAborted();
    const pairing = await pairLeftover(leftover, await readDetached(leftover.file, opener), search);
    if (pairing) pairings.set(leftover.file, pairing);
  }
  return pairings;
}

/** A neighbour whose name points only at other neighbours is taken to be theirs. */
function worthReading(leftovers: Leftover[], asked: Set<Located>): Leftover[] {
  const concerns = ({ isAsked, documents, alike }: Leftover): boolean =>
    isAsked || [...documents, ...alike].some((document) => asked.has(document));
  const unrelated = leftovers.filter((one) => !concerns(one) && one.documents.length === 0);
  const likeliestFirst = unrelated.toSorted(
    (one, other) => Number(hasSignatureName(other.file.name)) - Number(hasSignatureName(one.file.name)),
  );
  return [...leftovers.filter(concerns), ...likeliestFirst.slice(0, MAX_NEIGHBOURS_READ)];
}

async function pairLeftover(
  { file, documents, alike, isNamed, isAsked, siblingsNamed }: Leftover,
  signature: DetachedSignature | 'unreadable' | undefined,
  search: DigestSearch,
): Promise<Pairing | undefined> {
  if (!signature) return undefined;
  // A document whose name is only alike is told of a damaged signature too.
  const resembles = alike.length > 0 && (signature !== 'unreadable' || hasSignatureName(file.name));
  const fallback: Pairing | undefined = resembles ? { documents: alike, pairedBy: 'prefix' } : undefined;
  if (signature === 'unreadable') return fallback;
  const referred = siblingsNamed(signature.names ?? []).filter((document) => document !== file);
  if (referred.some((document) => !isNamed || documents.includes(document)))
    return { documents: referred, pairedBy: 'name' };
  const found =
    (await search.among([...documents, ...alike], signature)) ??
    (isNamed ? undefined : await search.around(file, signature, isAsked));
  if (found) return { documents: [found], pairedBy: 'digest' };
  return documents.length > 0 ? { documents, pairedBy: isNamed ? 'name' : 'stem' } : fallback;
}

/** Whatever keeps a file from being read is reported when it is verified or filed. */
async function readDetached(
  file: Located,
  opener: Opener,
): Promise<DetachedSignature | 'unreadable' | undefined> {
  try {
    const start = opener.peek(file).toString('latin1');
    const mayBeSignature = MESSAGE_START.test(start) || XML_SIGNATURE_START.test(start.replaceAll('\0', ''));
    if (!mayBeSignature && !hasSignatureName(file.name)) return undefined;
    const limit = MAX_SIGNATURE_SIZE[start.startsWith('0') ? 'binary' : 'text'];
    if ((opener.sizeOf(file) ?? Infinity) > limit) return undefined;
    using source = opener.open(file);
    const opened = await openSigned(source);
    return opened ? opened.asDetached?.() : 'unreadable';
  } catch (error) {
    if (!isFailure(error)) throw error;
    return 'unreadable';
  }
}
