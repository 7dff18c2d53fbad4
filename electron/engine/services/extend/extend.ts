// Extends the signatures of a file, other people's too, into a new file.
import { join, parse } from 'node:path';
import type { ExtendInput } from '../../../api/commands/extend.ts';
import { failure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { encodeMessage } from '../../cms/encoding.ts';
import { ContentType } from '../../cms/oids.ts';
import { encodeSignedData, readSignedData } from '../../cms/signed-data.ts';
import { chooseContent } from '../../cms/verification/candidates.ts';
import { checkDestination, writeFile } from '../../io/output.ts';
import { chunks, openFile, type ByteSource, type Content } from '../../io/source.ts';
import type { Context } from '../context.ts';
import { documentsBeside } from '../verify/plan.ts';
import { recognise } from '../verify/recognise.ts';
import { extendMessage } from './cades.ts';
import { extendPdf } from './pades.ts';
import { prepareExtending, type Extending } from './extending.ts';

export interface Extensible {
  source: ByteSource;
  /** What a detached signature may be over. */
  documents: ByteSource[];
  pdfPassword?: string;
}

export async function extendFile(input: ExtendInput, context: Context): Promise<string> {
  const path = context.files.pathOf(input.file);
  const { dir, name, ext } = parse(path);
  const documents = input.content ? [context.files.pathOf(input.content)] : documentsBeside(path);
  const destination = {
    path: input.out ? context.files.pathOf(input.out) : join(dir, `${name}.extended${ext}`),
    replace: input.replace,
    inputs: [path, ...documents],
  };
  const extending = prepareExtending(input, context);

  using resources = new DisposableStack();
  const source = resources.use(openFile(path));
  const opened = documents.map((document) => resources.use(openFile(document)));
  checkDestination(destination);
  const content = await extend({ source, documents: opened, pdfPassword: input.pdfPassword }, extending);
  await writeFile(destination, content, [source, ...opened]);
  return destination.path;
}

/** Gives the bytes of the extended file, in the form that it had. */
export async function extend(
  { source, documents, pdfPassword }: Extensible,
  extending: Extending,
): Promise<Content> {
  const recognised = recognise(source);
  if (recognised.format === 'pdf')
    return chunks(await extendPdf(source, { password: pdfPassword }, extending), extending);
  if (recognised.format === 'smime') throw failure('extend-mail');
  if (recognised.format !== 'cms') throw failure('extend-unsigned');

  const message = readSignedData(recognised.ber);
  if (message.signers.length === 0 || message.contentType === ContentType.timestampInfo)
    throw failure('extend-unsigned');
  const [first, ...others] = message.content ? [message.content] : documents;
  if (!first)
    throw failure('level-unreachable', { level: extending.level, reason: notice('content-missing') });
  const extended = await extendMessage(
    message,
    await chooseContent(message, [first, ...others], extending),
    extending,
  );
  return encodeMessage(encodeSignedData(extended).bytes(extending), recognised.encoding);
}
