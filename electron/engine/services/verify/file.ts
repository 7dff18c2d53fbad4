// Verifies one file of any format, and the signatures inside what it signs. It runs in any thread.
import type { VerifyInput } from '../../../api/commands/verify.ts';
import {
  failure,
  ignoreFailure,
  ignoreRefusal,
  isAboutInput,
  isFailure,
  isRefusal,
  noticeOf,
  PechatError,
  toFailure,
  type Failure,
} from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { worstVerdict, type Finding } from '../../../api/report.ts';
import { expansionLimit } from '../../cms/compressed.ts';
import { containerOf, type Container } from '../../containers/container.ts';
import type { Located, Opened, Opener } from '../../containers/located.ts';
import { newZipAllowance, openZip, type ZipAllowance } from '../../containers/zip.ts';
import { digestContent, digestNamed } from '../../crypto/digests.ts';
import type { NamedSource, SignedFile } from '../../formats/format.ts';
import { openSigned } from '../../formats/table.ts';
import { MAX_LAYERS, unwrapLayers } from '../../formats/unwrap.ts';
import { chunks, type ByteSource, type Watch } from '../../io/source.ts';
import { describeCertificate } from '../../pki/describe.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { reliedOn, withFileFindings, type Verification } from '../../validation/signature.ts';
import { validateSignatures } from '../../validation/validate.ts';
import { innerReportOf } from './inner.ts';
import { checkName, refuseMisnamed } from './naming.ts';
import { hidesNoSignature, type FileMeasures, type Outcome } from './outcomes.ts';
import { planJobs, type Job } from './plan.ts';

export type VerifyOptions = Pick<VerifyInput, 'pdfPassword' | 'include'>;

export interface Verifier {
  options: VerifyOptions;
  validationContext: ValidationContext;
  opener: Opener;
  watch: Watch;
  /** For a file inside signed content: the layers around it, and what the whole may still unpack. */
  nesting?: Nesting;
}

interface Nesting {
  depth: number;
  allowance: ZipAllowance;
  /** For compressed messages, in bytes. */
  expansion: { left: number };
}

export interface FileVerification {
  outcome: Outcome;
  /** Of its own signatures, and of all the inner ones. */
  verifications: Verification[];
}

interface InnerVerification extends Pick<Outcome, 'inner'>, Pick<FileVerification, 'verifications'> {
  /** Of what could not be looked into. */
  findings: Finding[];
  /** Why the first member that could not be unpacked could not. */
  unread?: Failure;
}

/** Rejects only when cancelled: whatever is wrong with the file is in its outcome. */
export async function verifyJob(job: Job, verifier: Verifier): Promise<Outcome> {
  const { outcome, verifications } = await verifyFile(job, verifier);
  return { ...outcome, ...evidenceOf(verifications, verifier.options) };
}

export async function verifyFile(job: Job, verifier: Verifier): Promise<FileVerification> {
  const { options, opener, watch } = verifier;
  const outcome: Outcome = { located: job.file, format: 'other', verdict: 'error', signatures: [] };
  if (job.error) return { outcome: { ...outcome, error: job.error }, verifications: [] };

  using resources = new DisposableStack();
  const opened = new Map<Located, Opened>();
  function sourceOf(located: Located): Opened {
    const source = opened.get(located) ?? resources.use(opener.open(located));
    opened.set(located, source);
    return source;
  }
  async function measure(located: Located): Promise<FileMeasures> {
    const source = sourceOf(located);
    const sha256 = options.include.includes('hashes') ? await sha256Of(source, watch) : undefined;
    return { located, size: source.size, sha256 };
  }

  let file: SignedFile | undefined;
  try {
    Object.assign(outcome, await measure(job.file));
    file = job.isUnpacked ? undefined : await openSigned(sourceOf(job.file));
    if (!file) refuseMisnamed(job.file.name);
    outcome.format = file?.format ?? 'other';

    const documents = job.documents.map((located) => ({
      located,
      name: located.name,
      source: () => sourceOf(located),
    }));
    const password = job.pdfPassword ?? options.pdfPassword;
    const read = await file?.readSignatures({ documents, pairedBy: job.pairedBy, password, watch });
    const { signatures = [], attached, revisions, unsignedParts } = read ?? {};
    const within = { ...verifier, options: { pdfPassword: password, include: [] } };
    const { inner, findings, ...nested } = await verifyCarried(
      (await read?.carriedDocuments?.(job.file.name, resources)) ?? [],
      verifier.nesting ?? outermost(outcome.size),
      within,
    );

    const remarks = [...checkName(job.file.name, outcome.format, signatures), ...findings];
    const list = { ...read, signatures: signatures.map((one) => withFileFindings(one, remarks)) };
    const own = signatures.length > 0 ? await validateSignatures(list, verifier.validationContext) : [];
    const document = documents.find((one) => one === read?.document);
    const content = document && (await measure(document.located));
    const others = documents
      .filter((one) => read?.otherDocuments?.includes(one))
      .map(({ located }) => located);
    if (others.length > 0) outcome.otherDocuments = others;
    for (const one of opened.values()) one.assertUnchanged();

    const reports = own.map(({ report }) => report);
    const verdicts = [...reports, ...(inner ? [inner] : [])].map((one) => one.verdict);
    // Anyone can make a message that has no signer, and put anything in it beside a signed file.
    if (reports.length === 0 && !verifier.nesting) verdicts.push('unsigned');
    const verdict = worstVerdict(verdicts) ?? 'unsigned';
    const error = verdict === 'error' ? inner?.error : undefined;
    const facts = { attached, revisions, unsignedParts, verdict, error, content, signatures: reports, inner };
    return { outcome: { ...outcome, ...facts }, verifications: [...own, ...nested.verifications] };
  } catch (error) {
    watch.signal?.throwIfAborted();
    const mayBeSigned = isRefusal(error) ? await file?.mayBeSigned?.().catch(ignoreFailure) : undefined;
    return { outcome: { ...outcome, error: toFailure(error), mayBeSigned }, verifications: [] };
  }
}

/** The signatures in the members of a ZIP file that is judged as one file. */
export async function verifyMembers(zip: Located, verifier: Verifier): Promise<InnerVerification> {
  const nesting = outermost(verifier.opener.sizeOf(zip));
  const container = await openZip(zip, verifier.opener, nesting.allowance);
  if (!container) return { verifications: [], findings: [] };
  return verifyInside(container, zip.name, { ...verifier, nesting: { ...nesting, depth: 1 } });
}

function outermost(size = 0): Nesting {
  return { depth: 0, allowance: newZipAllowance(), expansion: { left: expansionLimit(size) } };
}

async function verifyCarried(
  carried: NamedSource[],
  nesting: Nesting,
  verifier: Verifier,
): Promise<InnerVerification> {
  if (carried.length === 0) return { verifications: [], findings: [] };
  const { depth, expansion } = nesting;
  if (depth === MAX_LAYERS) throw failure('too-many-layers', { limit: MAX_LAYERS });
  using resources = new DisposableStack();
  const documents: NamedSource[] = [];
  for (const { name, source } of carried)
    documents.push({ name, source: await withoutPacking(source, expansion, resources, verifier.watch) });
  const names = carried.map(({ name }) => name).join(', ');
  return await verifyInside(containerOf(documents), names, {
    ...verifier,
    nesting: { ...nesting, depth: depth + 1 },
  });
}

async function verifyInside(container: Container, name: string, given: Verifier): Promise<InnerVerification> {
  const verifier = { ...given, opener: container.opener };
  const outcomes = new Map<Job, Outcome>();
  const verifications: Verification[] = [];
  const findings: Finding[] = [];
  let unread: Failure | undefined;
  for (const job of await planJobs(container, {
    ...verifier.watch,
    allowance: verifier.nesting?.allowance,
  })) {
    const verified = await verifyFile(job, verifier);
    const { error } = verified.outcome;
    if (error && !isAboutInput(error)) throw new PechatError(error);
    if (error?.code === 'zip-encrypted' || error?.code === 'zip-method') unread ??= error;
    if (error && hidesNoSignature(verified.outcome, name))
      findings.push(finding('content-unopened', { name: job.file.name, reason: noticeOf(error) }));
    else outcomes.set(job, verified.outcome);
    verifications.push(...verified.verifications);
  }
  return { inner: innerReportOf(name, outcomes), verifications, findings, unread };
}

/** Compression and the like would hide a signed message. What stays packed is an error when it is verified. */
async function withoutPacking(
  source: ByteSource,
  expansion: Nesting['expansion'],
  resources: DisposableStack,
  watch: Watch,
): Promise<ByteSource> {
  let innermost = source;
  await unwrapLayers(source, { resources, watch, limit: expansion.left }, (layer) => {
    if (layer.kind === 'encrypted' || layer.kind === 'signed') return undefined;
    if (layer.kind === 'compressed') expansion.left -= layer.content.size;
    innermost = layer.content;
    return expansion.left > 0 ? innermost : undefined;
  }).catch((error: unknown) => {
    // It may have failed only after expanding that far.
    if (isFailure(error, 'compressed-too-large', 'compressed-damaged')) expansion.left = 0;
    ignoreRefusal(error);
  });
  return innermost;
}

async function sha256Of(source: ByteSource, { signal }: Watch): Promise<string | undefined> {
  const [hash] = await digestContent([digestNamed('sha256')], chunks(source, { signal }));
  return hash?.toString('hex');
}

function evidenceOf(
  verifications: Verification[],
  { include }: VerifyOptions,
): Pick<Outcome, 'certificates' | 'revocationData'> {
  if (!include.includes('certificates') && !include.includes('revocation')) return {};
  const { certificates, crls, ocsp } = reliedOn(verifications);
  const inBase64 = (items: { der: Buffer }[]): string[] => items.map(({ der }) => der.toString('base64'));
  return {
    certificates: include.includes('certificates')
      ? Object.fromEntries(certificates.map((one) => [one.fingerprint, describeCertificate(one)]))
      : undefined,
    revocationData: include.includes('revocation')
      ? { crls: inBase64(crls), ocsp: inBase64(ocsp) }
      : undefined,
  };
}
