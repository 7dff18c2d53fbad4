// Extends the signatures of a file, other people's too, into a new file.
import { basename, join, parse } from 'node:path';
import type { ExtendInput } from '../../../api/commands/extend.ts';
import { failure } from '../../../api/errors.ts';
import type { Extending } from '../../formats/extending.ts';
import type { ReadOptions } from '../../formats/format.ts';
import { openSigned } from '../../formats/table.ts';
import { checkDestination, writeFile } from '../../io/output.ts';
import { openFile, type ByteSource, type Content } from '../../io/source.ts';
import type { Context } from '../context.ts';
import { findDocuments } from '../verify/plan.ts';
import { prepareExtending } from './extending.ts';

export async function extendFile(input: ExtendInput, context: Context): Promise<string> {
  const { files } = context;
  const path = files.pathOf(input.file);
  const { dir, name, ext } = parse(path);
  const extending = prepareExtending(input, context);

  using resources = new DisposableStack();
  const source = resources.use(openFile(path));
  const found = await findDocuments(path, input.content && files.pathOf(input.content), context);
  const opened = found.documents.map((document) => resources.use(openFile(document.path)));
  const destination = {
    path: input.out ? files.pathOf(input.out) : join(dir, `${name}.extended${ext}`),
    replace: input.replace,
    inputs: [path, ...opened.map((document) => document.path)],
  };
  checkDestination(destination);
  const documents = opened.map((document) => ({ name: basename(document.path), source: () => document }));
  const content = await extend(source, { documents, password: input.pdfPassword }, extending);
  await writeFile(destination, content, [source, ...opened]);
  return destination.path;
}

/** Gives the bytes of the extended file, in the form that it had. */
export async function extend(
  source: ByteSource,
  options: ReadOptions,
  extending: Extending,
): Promise<Content> {
  const file = await openSigned(source);
  if (!file?.extend) throw failure(file ? 'extend-format' : 'extend-unsigned');
  return file.extend(options, extending);
}
