// Writes out what a message or a container holds, or a PDF as it was signed.
import { basename, dirname, join, parse } from 'node:path';
import type { ExtractInput, Layer, SignedLayer } from '../../../api/commands/messages.ts';
import type { Result } from '../../../api/contract.ts';
import { failure, noticeOf } from '../../../api/errors.ts';
import { worstVerdict } from '../../../api/report.ts';
import type { SignedFile } from '../../formats/format.ts';
import { safeName } from '../../io/names.ts';
import { checkDestination, writeFile, type Destination } from '../../io/output.ts';
import { chunks, openFile, type ByteSource, type FileSource } from '../../io/source.ts';
import type { Context } from '../context.ts';
import { keyFilesOf } from '../keys/unlock.ts';
import { watchProgress, type Emit } from '../progress.ts';
import { openSigned } from '../../formats/table.ts';
import { writeDocuments } from './parts.ts';
import { unwrap, checkLayer, withoutMime, type UnwrappedDocument, type Unwrapping } from './unwrapping.ts';
import { unlike, withMark } from '../../formats/names.ts';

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
  const opened = await openSigned(file);
  if (opened?.documents) return await extractDocuments(opened, file, input, saving, unwrapping);
  if (!opened?.asSigned && !opened?.unwrap) throw failure('message-unknown');

  const position = input.signature ?? 1;
  const revision = opened.asSigned?.(position, { password: input.pdfPassword });
  const { layers, content, name, locked } = revision
    ? await signedRevision(revision, own, position, unwrapping)
    : withoutMime(await unwrap(file, own, input.all ? Infinity : 1, unwrapping));
  if (locked) throw failure('extract-key-needed');
  if (layers.length === 0) throw failure('message-detached');
  if (!input.evenIfInvalid) refuseInvalid(layers);

  const path = input.out
    ? files.pathOf(input.out)
    : join(folderFor(file, input, context), unlike(own, name, 'extracted'));
  const isDecrypted = layers.some(({ kind }) => kind === 'encrypted');
  await writeFile({ ...saving, path, private: isDecrypted }, chunks(content, watch), [file]);
  return {
    output: files.refer(path),
    layers,
    verdict: worstVerdict(signedOf(layers).map(({ verdict }) => verdict)),
  };
}

/** One document goes where a message's would. Several go to a folder, by default one named after the container. */
async function extractDocuments(
  container: SignedFile,
  file: FileSource,
  input: ExtractInput,
  saving: Omit<Destination, 'path'>,
  unwrapping: Unwrapping,
): Promise<Result<'messages.extract'>> {
  const { context, resources, watch } = unwrapping;
  const { files } = context;
  const layer = await checkLayer(container, unwrapping);
  if (!input.evenIfInvalid) refuseInvalid([layer]);
  const documents = (await container.documents?.(resources, watch)) ?? [];
  const [first, second] = documents;
  if (!first) throw failure('container-empty');
  const known = { layers: [layer], verdict: layer.verdict };

  const own = basename(file.path);
  const given = input.outDir ?? input.out;
  if (second || input.outDir) {
    const folder = given
      ? files.pathOf(given)
      : join(dirname(file.path), unlike(own, parse(own).name, 'extracted'));
    const paths = await writeDocuments(documents, { ...saving, path: folder }, file, watch);
    return { ...known, output: files.refer(folder), documents: paths.map((path) => files.refer(path)) };
  }
  const path = given
    ? files.pathOf(given)
    : join(dirname(file.path), unlike(own, safeName(first.name), 'extracted'));
  await writeFile({ ...saving, path }, chunks(first.source, watch), [file]);
  return { ...known, output: files.refer(path), documents: [files.refer(path)] };
}

function folderFor(file: FileSource, { outDir }: ExtractInput, { files }: Context): string {
  return outDir ? files.pathOf(outDir) : dirname(file.path);
}

/** The revision is verified as a file of its own, since that is what the user gets. */
async function signedRevision(
  content: ByteSource,
  name: string,
  position: number,
  unwrapping: Unwrapping,
): Promise<UnwrappedDocument> {
  const revision = await openSigned(content);
  const layer = revision && (await checkLayer(revision, unwrapping));
  if (!layer?.signatures.length) throw failure('extract-no-revision', { position });
  return { layers: [layer], content, name: withMark(name, 'as-signed') };
}

function signedOf(layers: Layer[]): SignedLayer[] {
  return layers.filter((layer) => layer.kind === 'signed');
}

function refuseInvalid(layers: Layer[]): void {
  const findings = signedOf(layers).flatMap(({ signatures }) => signatures.flatMap((one) => one.findings));
  const fault = findings.find(({ verdict }) => verdict === 'invalid');
  if (fault) throw failure('extract-invalid', { reason: noticeOf(fault) });
}
