// Which of the files beside a detached signature may be its document, going by their names.
import { DETACHED_NAME } from '../../../api/file-names.ts';
import { normalised } from '../../io/text.ts';

const CREDENTIAL_EXTENSION = /\.(cer|crt|crl|der|pem|key|p7b|p12|pfx)$/i;
const SEPARATOR = /[._\s(-]/g;

/** Documents that differ only in their extension, for a signature whose name leaves it out. */
export const MAX_GUESSES = 8;
/** No file system allows more, although a ZIP file does. */
const LONGEST_NAME = 256;

export function hasSignatureName(name: string): boolean {
  return DETACHED_NAME.test(name);
}

/** Gives a function from a signature to its possible documents among `siblings`. Several come back only as guesses. */
export function pairAmong<File extends { name: string }>(siblings: File[]): (signature: File) => File[] {
  const byExactName = groupFew(siblings, (name) => name);
  const byName = groupFew(siblings, fold);
  const documents = siblings.filter(
    ({ name }) => !hasSignatureName(name) && !CREDENTIAL_EXTENSION.test(name),
  );
  const byStem = groupFew(documents, (name) => fold(name).replace(/\.[^.]*$/, ''));

  return (signature) => {
    const stem = signature.name.replace(/\.[^.]*$/, '');
    const others = (files: File[] = []): File[] => files.filter(({ name }) => name !== signature.name);
    const exact = others(byExactName.get(stem));
    if (exact.length > 0) return exact;
    const folded = fold(stem);

    // `a.pdf.1.sig`, `a.pdf (2).sig` and `a.pdf_director.sig` all belong to `a.pdf`, and so does `a.sig`.
    const starts = [...folded.slice(0, LONGEST_NAME).matchAll(SEPARATOR)]
      .map(({ index }) => folded.slice(0, index))
      .reverse();
    const named = starts.map((start) =>
      others(byName.get(start)).filter(({ name }) => !hasSignatureName(name)),
    );
    const ranks = [others(byName.get(folded)), ...named, others(byStem.get(folded))];
    return ranks.find((files) => files.length > 0) ?? [];
  };
}

/** A ZIP file can hold thousands of members with one name. */
function groupFew<File extends { name: string }>(
  files: File[],
  keyOf: (name: string) => string,
): Map<string, File[]> {
  const groups = Map.groupBy(files, ({ name }) => keyOf(name));
  return new Map(groups.entries().map(([key, group]) => [key, group.slice(0, MAX_GUESSES)]));
}

/** macOS keeps й and ё decomposed, and Windows ignores letter case. */
function fold(name: string): string {
  return normalised(name, 'NFC').toLowerCase();
}
