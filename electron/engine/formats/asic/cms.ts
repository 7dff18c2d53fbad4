// The CAdES signatures and the time-stamp tokens of an ASiC container. In ASiC-S one is over the document itself,
// and in ASiC-E over a manifest.
import { failure } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { findMessage } from '../../cms/encoding.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import { readSignedData, type SignedData } from '../../cms/signed-data.ts';
import { bufferSource } from '../../io/source.ts';
import type { ZipMember } from '../../io/zip.ts';
import { mergeValidationData } from '../../pki/validation-data.ts';
import { combine } from '../../validation/integrity.ts';
import { withIntegrityStep, type ParsedSignature } from '../../validation/signature.ts';
import { contentOf, fitsContent } from '../cms/content.ts';
import { parseMessage } from '../cms/signatures.ts';
import type { Package } from '../package/package.ts';
import type { Allowance } from '../xml/allowance.ts';
import { bytesOf } from '../xml/data.ts';
import { unreadable, type Environment } from '../xml/references.ts';
import { combineReferences, scopeOf } from '../xml/scope.ts';
import { readManifests, type Manifest } from './manifest.ts';

/** ASiC-S has one document. Where some were added, this many are tried. */
const MAX_DOCUMENTS_TRIED = 16;

interface Signers {
  signatures: ParsedSignature[];
  /** Of an archive time-stamp: the members that its manifest lists. */
  archived?: Set<string>;
}

/** The signers in one member. */
interface SignatureFile extends Signers {
  name: string;
}

export async function readCmsSignatures(
  archive: Package,
  members: ZipMember[],
  documents: ZipMember[],
  environment: Environment,
): Promise<ParsedSignature[]> {
  const { allowance } = environment;
  const manifests = await readManifests(archive, environment);
  const files: SignatureFile[] = [];
  for (const member of members) {
    const { name } = member;
    const own = manifests.filter(({ signedBy }) => signedBy.includes(name));
    for (const manifest of own.length > 0 ? own : [undefined]) {
      allowance.countSignatures(1);
      try {
        const encoding = await bytesOf(archive.open(member, allowance.watch), allowance);
        const message = readMessage(encoding);
        allowance.countSignatures(message.signers.length - 1);
        const { signatures, archived } = manifest
          ? await overManifest(message, manifest, allowance)
          : await overDocument(message, archive, documents, allowance);
        files.push({ name, archived, signatures: signatures.map((one) => knownByBytes(one, encoding)) });
      } catch (error) {
        const kind = /\.tst$/i.test(name) ? 'timestamp' : 'signature';
        files.push({ name, signatures: [unreadable(error, name, { kind })] });
      }
    }
  }
  return nestArchiveTimestamps(files);
}

function readMessage(bytes: Buffer): SignedData {
  const stored = findMessage(bufferSource(bytes));
  const message = stored && readSignedData(stored.ber);
  if (!message?.signers.length) throw failure('signature-file-unknown');
  return message;
}

/** So that a later time-stamp can prove the existence of this one. */
function knownByBytes(signature: ParsedSignature, encoding: Buffer): ParsedSignature {
  return signature.kind === 'timestamp' ? { ...signature, encoding, value: encoding } : signature;
}

async function overDocument(
  message: SignedData,
  archive: Package,
  documents: ZipMember[],
  { watch }: Allowance,
): Promise<Signers> {
  const contentIn = (member: ZipMember): SignedContent => ({
    source: archive.sourceOf(member),
    digest: archive.open(member, watch).digest,
  });
  let signed: ZipMember | undefined;
  for (const member of documents.slice(0, MAX_DOCUMENTS_TRIED))
    signed ??= (await fitsContent(message, contentIn(member))) ? member : undefined;
  const member = signed ?? documents[0];
  if (!member)
    return { signatures: parseMessage(message, { whyMissing: finding('container-document-missing') }) };

  const scope = [{ name: member.name, intact: signed !== undefined }];
  const signatures = parseMessage(message, { content: contentIn(member) });
  return { signatures: signatures.map((one) => ({ ...one, details: { ...one.details, scope } })) };
}

async function overManifest(message: SignedData, manifest: Manifest, allowance: Allowance): Promise<Signers> {
  const content = contentOf(message, bufferSource(await bytesOf(manifest.file, allowance)));
  const references = await manifest.check();
  const digests = combineReferences(references);
  // A manifest that is not the signed one vouches for nothing.
  const isSigned = await fitsContent(message, content);
  const scope = scopeOf(references).map(({ name, intact }) => ({ name, intact: isSigned ? intact : null }));
  const signatures = parseMessage(message, { content }).map((signature) => ({
    ...withIntegrityStep(signature, (own) => combine(own, digests)),
    details: { ...signature.details, scope },
  }));
  const isArchive = manifest.isArchive && signatures.every(({ kind }) => kind === 'timestamp');
  return { signatures, archived: isArchive ? new Set(scope.map(({ name }) => name)) : undefined };
}

/** An archive time-stamp is reported within each signature that it protects, as CAdES's own are. */
function nestArchiveTimestamps(files: SignatureFile[]): ParsedSignature[] {
  const timeOf = ({ signatures }: SignatureFile): number => signatures[0]?.claimedTime?.getTime() ?? 0;
  const stamps = files
    .filter(({ archived }) => archived)
    .sort((one, other) => timeOf(one) - timeOf(other))
    .map(({ archived, signatures }) => {
      const under = files.filter(({ name }) => archived?.has(name)).flatMap((file) => file.signatures);
      const protectedObjects = (): Buffer[] => under.flatMap(objectsOf);
      return { under, signatures: signatures.map((one) => ({ ...one, protectedObjects })) };
    });

  const own = files.filter(({ archived }) => !archived).flatMap(({ signatures }) => signatures);
  const stampsOver = (signature: ParsedSignature): ParsedSignature[] =>
    stamps
      .filter(({ under }) => signature.kind === 'signature' && under.includes(signature))
      .flatMap(({ signatures }) => signatures);
  const nested = new Set(own.flatMap(stampsOver));
  return [
    ...own.map((signature) => withArchiveTimestamps(signature, stampsOver(signature))),
    ...stamps.flatMap(({ signatures }) => signatures).filter((stamp) => !nested.has(stamp)),
  ];
}

/** A signature, and all that nests in it. */
function objectsOf({ encoding, value, timestamps = [], countersignatures = [] }: ParsedSignature): Buffer[] {
  const own = [encoding, value].filter((object) => object !== undefined);
  return [...own, ...[...timestamps, ...countersignatures].flatMap(objectsOf)];
}

function withArchiveTimestamps(signature: ParsedSignature, stamps: ParsedSignature[]): ParsedSignature {
  if (stamps.length === 0) return signature;
  const archival = stamps.map((stamp): ParsedSignature => ({ ...stamp, details: { covers: 'archive' } }));
  return {
    ...signature,
    timestamps: [...(signature.timestamps ?? []), ...archival],
    validationData: mergeValidationData([signature, ...stamps].flatMap((one) => one.validationData ?? [])),
  };
}
