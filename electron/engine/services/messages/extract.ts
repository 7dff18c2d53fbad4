// Writes out what a message holds, or a PDF as it was signed.
import { basename, dirname, join } from 'node:path';
import type { ExtractInput, Layer, SignedLayer } from '../../../api/commands/messages.ts';
import type { Result } from '../../../api/contract.ts';
import { failure, noticeOf } from '../../../api/errors.ts';
import { worstVerdict } from '../../../api/report.ts';
import { checkDestination, writeFile } from '../../io/output.ts';
import { chunks, openFile, sliceSource, type ByteSource } from '../../io/source.ts';
import { openPdf } from '../../pdf/document.ts';
import { readSignatures } from '../../pdf/signatures.ts';
import type { Context } from '../context.ts';
import { keyFilesOf } from '../keys/unlock.ts';
import { watchProgress, type Emit } from '../progress.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { verifyPdf } from '../verify/pdf.ts';
import { recognise } from '../verify/recognise.ts';
import { unwrap, signedLayer, withoutMime, type UnwrappedDocument, type Unwrapping } from './layers.ts';
import { unlike, withMark } from './names.ts';

export async function extract(
  input: ExtractInput,
  context: Context,
  emit: Emit,
): Promise<Result<'messages.extract'>> {
  const { files } = context;
  using resources = new DisposableStack();
  const file = resources.use(openFile(files.pathOf(input.file)));
  const own = basename(file.path);
  const saving = {
    replace: input.replace,
    inputs: [file.path, ...(input.key ? keyFilesOf(input.key, context) : [])],
  };
  if (input.out) checkDestination({ ...saving, path: files.pathOf(input.out) });
  const watch = watchProgress(2 * file.size, context, emit);
  const unwrapping = { input, context, watch, resources };
  const { format } = recognise(file);
  if (format === 'other') throw failure('message-unknown');

  const { layers, content, name, locked } =
    format === 'pdf'
      ? await signedRevision(file, own, input.signature ?? 1, unwrapping)
      : withoutMime(await unwrap(file, own, input.all ? Infinity : 1, unwrapping));
  if (locked) throw failure('extract-key-needed');
  if (layers.length === 0) throw failure('message-detached');
  if (!input.evenIfInvalid) refuseInvalid(layers);

  const path = input.out ? files.pathOf(input.out) : join(dirname(file.path), unlike(own, name, 'extracted'));
  const isDecrypted = layers.some(({ kind }) => kind === 'encrypted');
  await writeFile({ ...saving, path, private: isDecrypted }, chunks(content, watch), [file]);
  return {
    output: files.refer(path),
    layers,
    verdict: worstVerdict(signedOf(layers).map(({ verdict }) => verdict)),
  };
}

/** The revision is verified as a file of its own, since that is what the user gets. */
async function signedRevision(
  file: ByteSource,
  name: string,
  position: number,
  { input, context, watch }: Unwrapping,
): Promise<UnwrappedDocument> {
  const options = { password: input.pdfPassword };
  const signatures = readSignatures(openPdf(file, options));
  const signature = signatures[position - 1];
  if (!signature) throw failure('signature-absent', { position, count: signatures.length });
  if (!signature.signedBytes) throw failure('extract-no-revision', { position });
  const content = sliceSource(file, 0, signature.signedSize);
  const verifications = await verifyPdf(
    openPdf(content, options),
    readValidationContext(input, context),
    watch,
  );
  if (verifications.length === 0) throw failure('extract-no-revision', { position });
  return { layers: [signedLayer(verifications)], content, name: withMark(name, 'as-signed') };
}

function signedOf(layers: Layer[]): SignedLayer[] {
  return layers.filter((layer) => layer.kind === 'signed');
}

function refuseInvalid(layers: Layer[]): void {
  const findings = signedOf(layers).flatMap(({ signatures }) => signatures.flatMap((one) => one.findings));
  const fault = findings.find(({ verdict }) => verdict === 'invalid');
  if (fault) throw failure('extract-invalid', { reason: noticeOf(fault) });
}
