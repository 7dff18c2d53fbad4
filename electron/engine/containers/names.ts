// Which of the files beside a detached signature may be its document, going by their names.
import { DETACHED_NAME } from '../../api/file-names.ts';
import { normalised } from '../io/text.ts';

const CREDENTIAL_EXTENSION = /\.(cer|crt|crl|der|pem|key|p7b|p12|pfx)$/i;
const SEPARATOR = /[._\s(-]/g;
const NUMBERED = /(\.\w{1,8})( ?\(\d{1,4}\))$/;

/** Documents that differ only in their extension, for a signature whose name leaves it out. */
export const MAX_GUESSES = 8;
/** No file system allows more, although a ZIP file does. */
const LONGEST_NAME = 256;

export function hasSignatureName(name: string): boolean {
  return DETACHED_NAME.test(name);
}

export interface NameMatch<File> {
  documents: File[];
  /** Whether the signature bears their whole name, and not only its stem. */
  isNamed: boolean;
  /** Failing both: the files whose stem starts its name, as `a.xml` does `a_SGN_1.sgn` and `a (1).sig`. */
  alike: File[];
}

/** Gives a function from a signature to its possible documents among `siblings`. */
export function matchNames<File extends { name: string }>(
  siblings: File[],
): (signature: File) => NameMatch<File> {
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
    if (exact.length > 0) return { documents: exact, isNamed: true, alike: [] };
    const folded = fold(stem);

    // `a.pdf.1.sig`, `a.pdf (2).sig` and `a.pdf_director.sig` all bear the name of `a.pdf`.
    const starts = [...folded.slice(0, LONGEST_NAME).matchAll(SEPARATOR)]
      .map(({ index }) => folded.slice(0, index))
      .reverse();
    const named = firstFound([
      others(byName.get(folded)),
      ...starts
        .filter((start) => start.includes('.'))
        .map((start) => others(byName.get(start)).filter(({ name }) => !hasSignatureName(name))),
    ]);
    // A browser saves a second `a.pdf` and its signature as `a (1).pdf` and `a.pdf (1).sig`.
    const numbered = NUMBERED.test(folded) ? others(byName.get(folded.replace(NUMBERED, '$2$1'))) : [];
    if (named.length + numbered.length > 0)
      return { documents: [...numbered, ...named], isNamed: true, alike: [] };
    const guessed = others(byStem.get(folded));
    const alike = guessed.length > 0 ? [] : firstFound(starts.map((start) => others(byStem.get(start))));
    return { documents: guessed, isNamed: false, alike };
  };
}

/** For a signature that names its documents itself. */
export function findByNames<File extends { name: string }>(siblings: File[]): (names: string[]) => File[] {
  let byName: Map<string, File[]> | undefined;
  return (names) =>
    names.flatMap((name) => {
      byName ??= groupFew(siblings, (own) => normalised(own, 'NFC'));
      return byName.get(name)?.slice(0, 1) ?? [];
    });
}

function firstFound<File>(ranks: File[][]): File[] {
  return ranks.find((files) => files.length > 0) ?? [];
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
