// Co-signing and countersigning. Nobody's name goes under what has not been checked.
import { basename, dirname, join } from 'node:path';
import type { Notice } from '../../../api/catalogue.ts';
import type { AddedSignature, AddSignatureInput } from '../../../api/commands/messages.ts';
import { failure, noticeOf } from '../../../api/errors.ts';
import { isError } from '../../../api/findings.ts';
import { notice } from '../../../api/messages/index.ts';
import type { SignatureReport } from '../../../api/report.ts';
import { hasArchiveTimestampV2 } from '../../cms/embedded.ts';
import { identifies } from '../../cms/identifier.ts';
import { ContentType } from '../../cms/oids.ts';
import { addCountersignature, addSigner, contentFor } from '../../cms/sign.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import { withinLimits, type SignedData } from '../../cms/signed-data.ts';
import type { SignerInfo } from '../../cms/signer-info.ts';
import { checkDestination, writeFile } from '../../io/output.ts';
import { openFile, type Watch } from '../../io/source.ts';
import type { Signer } from '../../pki/signer.ts';
import type { Context } from '../context.ts';
import { keyFilesOf, withSigner } from '../keys/unlock.ts';
import { extendMessage, stampSigners } from '../../formats/cms/extend.ts';
import { prepareExtending } from '../extend/extending.ts';
import { watchProgress, type Emit } from '../progress.ts';
import { warnOfCertificate } from '../sign/warnings.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { expectMessage, type MessageFile } from '../../formats/cms/file.ts';
import type { Extending } from '../../formats/extending.ts';
import type { ReadOptions } from '../../formats/format.ts';
import { validateSignatures } from '../../validation/validate.ts';
import { findDocuments } from '../verify/plan.ts';
import { openSigned } from '../../formats/table.ts';
import { withMark } from '../../formats/names.ts';
import { inSameForm } from './stored.ts';

interface CheckedMessage {
  message: SignedData;
  content: SignedContent;
  warnings: Notice[];
}

interface Signing {
  signer: Signer;
  time: Date;
  extending: Extending | undefined;
  watch: Watch;
}

export async function addSignature(
  kind: 'cosign' | 'countersign',
  input: AddSignatureInput,
  context: Context,
  emit: Emit,
): Promise<AddedSignature> {
  const { files } = context;
  const { level } = input;
  using resources = new DisposableStack();
  const file = resources.use(openFile(files.pathOf(input.file)));
  const opened = await openSigned(file);
  if (opened?.format === 'pdf') throw failure('cosign-pdf');
  const signed = expectMessage(opened);
  const { pairedBy, ...found } = await findDocuments(
    file.path,
    input.content && files.pathOf(input.content),
    context,
  );
  const paths = found.documents.map(({ path }) => path);
  const documents = paths.map((path) => resources.use(openFile(path)));
  const destination = {
    path: input.out
      ? files.pathOf(input.out)
      : join(dirname(file.path), withMark(basename(file.path), `${kind}ed`)),
    replace: input.replace,
    inputs: [file.path, ...paths, ...keyFilesOf(input.key, context)],
  };
  checkDestination(destination);
  const extending = level === 'B' ? undefined : prepareExtending({ ...input, level }, context);
  const watch = watchProgress(2 * file.size + (documents[0]?.size ?? 0), context, emit);
  const candidates = documents.map((source) => ({ name: basename(source.path), source: () => source }));
  const checked = await check(signed, { documents: candidates, pairedBy, watch }, input, context);
  const chosen = choose(checked.message, input.signatures);

  const { message, warnings } = await withSigner(input, context, async (signer) => {
    const signing = { signer, time: context.now(), extending, watch };
    const hasSigned = chosen.some(({ id }) => identifies(id, signer.certificate));
    return {
      warnings: [
        ...checked.warnings,
        ...(await warnOfCertificate(signer, input, context)),
        ...(hasSigned ? [notice('cosign-again')] : []),
      ],
      message: await (kind === 'cosign' ? cosign(checked, signing) : countersign(checked, chosen, signing)),
    };
  });
  const content = inSameForm(file, signed.stored, message, checked.content.source, watch);
  await writeFile(destination, content, [file, ...documents]);
  return { output: files.refer(destination.path), level, warnings };
}

/** Whom to trust is the reader's concern, so only what is wrong with the message itself stops the work. */
async function check(
  file: MessageFile,
  options: ReadOptions,
  { trust }: AddSignatureInput,
  context: Context,
): Promise<CheckedMessage> {
  const validationContext = readValidationContext({ trust, offline: true, revocation: 'off' }, context);
  const read = await file.readSignatures(options);
  const { message, content } = read;
  if (message.signers.length === 0 || message.contentType === ContentType.timestampInfo)
    throw failure('cosign-unsigned');
  if (hasArchiveTimestampV2(message)) throw failure('cosign-sealed');
  if (!content) throw failure('cosign-content-needed');
  const reports = (await validateSignatures(read, validationContext)).map(({ report }) => report);
  for (const report of reports) refuseFaulty(report);
  const differing = reports[0]?.findings.filter(({ code }) => code === 'content-differs') ?? [];
  return { message, content, warnings: differing.map(noticeOf) };
}

function refuseFaulty({ intact, verdict, findings }: SignatureReport): void {
  // A letter around a PEM block is left behind, so nobody's name goes under it.
  const errors = findings.filter((one) => isError(one) && one.code !== 'text-around-document');
  const fault =
    errors.find((one) => one.verdict === 'invalid') ??
    errors.find(({ check, code }) => check === 'content' || code === 'countersignature-broken') ??
    (intact ? undefined : errors[0]);
  if (!fault) return;
  const reason = noticeOf(fault);
  throw failure(verdict === 'invalid' ? 'cosign-broken' : 'cosign-unchecked', { reason });
}

function choose({ signers }: SignedData, positions: number[] | undefined): SignerInfo[] {
  const absent = positions?.find((position) => position > signers.length);
  if (absent) throw failure('signature-absent', { position: absent, count: signers.length });
  return signers.filter((_, index) => positions?.includes(index + 1) ?? true);
}

/** The level is the new signature's alone, so that the earlier ones keep their bytes. */
async function cosign(
  { message, content }: CheckedMessage,
  { signer, time, extending, watch }: Signing,
): Promise<SignedData> {
  const hashed = signer.digestContent ? contentFor(signer, content.source, watch) : content;
  const alone = await addSigner({ ...message, signers: [] }, hashed, signer, { time });
  const extended = extending ? await extendMessage(alone, content, extending) : alone;
  return withinLimits({ ...extended, signers: [...message.signers, ...extended.signers] });
}

/** A countersignature lives in the signature that it is on, so above level T both are extended. */
async function countersign(
  { message, content }: CheckedMessage,
  chosen: SignerInfo[],
  { signer, time, extending }: Signing,
): Promise<SignedData> {
  const finish =
    extending &&
    (async (made: SignerInfo) =>
      (await stampSigners({ ...message, signers: [made] }, extending)).signers[0] ?? made);
  const signed = await addCountersignature(message, chosen, signer, { time, finish });
  return extending && extending.level !== 'T' ? extendMessage(signed, content, extending) : signed;
}
