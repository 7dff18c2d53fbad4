// The documents of a detached XML signature. A URI is only ever compared with the names of the files that were
// paired with the signature: nothing is opened or fetched by it.
import { unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { normalised } from '../../io/text.ts';
import { descendantsOf, isNamed, type XmlDocument } from '../../xml/tree.ts';
import { isGuess, type CandidateDocument, type DetachedSignature, type ReadOptions } from '../format.ts';
import { readDigestMethod } from './algorithms.ts';
import { sourceOctets, type Octets } from './data.ts';
import { DSIG } from './namespaces.ts';
import { isSameDocument, spellingsOf, type Environment } from './references.ts';
import { readReference, type Reference } from './syntax.ts';

export interface DetachedDocuments extends Pick<Environment, 'resolve'> {
  /** The candidates that some reference has been resolved to. */
  used: Set<CandidateDocument>;
}

const REMOTE = /^(https?|ftp):\/\//i;

/** `undefined` if all that it signs is in the same file. */
export function asDetached(document: XmlDocument): DetachedSignature | undefined {
  const references = externalReferences(document);
  if (references.length === 0) return undefined;
  const digests = references
    .filter(({ transforms }) => transforms.length === 0)
    .flatMap(
      ({ digestMethod, digestValue }) =>
        unlessRefused(() => ({ algorithm: readDigestMethod(digestMethod), value: digestValue })) ?? [],
    );
  return { digests, names: [...new Set(references.map(fileNameOf))], fits: async () => false };
}

export function detachedDocuments(
  document: XmlDocument,
  { documents = [], pairedBy, watch }: ReadOptions,
): DetachedDocuments {
  const opened = new Map<CandidateDocument, Octets>();
  const used = new Set<CandidateDocument>();
  let isSole: boolean | undefined;

  function resolve(reference: Reference): ReturnType<Environment['resolve']> {
    const name = fileNameOf(reference);
    const named = documents.find((candidate) => normalised(candidate.name, 'NFC') === name);
    isSole ??= new Set(externalReferences(document).map(({ uri }) => uri)).size === 1;
    const candidate = named ?? (isSole || pairedBy === 'user' ? documents[0] : undefined);
    const { uri = '' } = reference;
    if (!candidate) {
      const why = REMOTE.test(uri) ? [finding('xml-reference-remote', { uri: uri.slice(0, 200) })] : [];
      return { name: name || uri, intact: null, findings: [...why, finding('content-missing')] };
    }
    const octets = opened.get(candidate) ?? sourceOctets(candidate.source(), watch);
    opened.set(candidate, octets);
    used.add(candidate);
    return { ...octets, name: candidate.name, isGuess: !named && (!isSole || isGuess(pairedBy)) };
  }
  return { resolve, used };
}

function externalReferences(document: XmlDocument): Reference[] {
  return descendantsOf(document, (element) => isNamed(element, DSIG, 'Reference'))
    .flatMap((element) => unlessRefused(() => readReference(element)) ?? [])
    .filter((reference) => !isSameDocument(reference));
}

/** The last step of its URI. Empty if it has none. */
function fileNameOf({ uri = '' }: Reference): string {
  const [path = ''] = spellingsOf(uri);
  return normalised(path.split(/[/\\]/).at(-1) ?? '', 'NFC');
}
