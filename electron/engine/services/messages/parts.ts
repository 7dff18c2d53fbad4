// The documents of a container, and the signed part of an XML file, for showing and for writing out.
import { mkdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Held, Parts, SignedLayer } from '../../../api/commands/messages.ts';
import type { NamedSource, SignedFile } from '../../formats/format.ts';
import { isFolder } from '../../io/folder.ts';
import { freeName, safeName } from '../../io/names.ts';
import { writeFiles, type Destination } from '../../io/output.ts';
import { chunks, type ByteSource, type FileSource, type Watch } from '../../io/source.ts';
import { onFile } from '../../io/system-errors.ts';
import type { Unwrapping } from './unwrapping.ts';

/** `undefined` for a file that has neither. `layer` is the verdict on its signatures. */
export async function partsOf(
  file: SignedFile,
  { signatures }: SignedLayer,
  { resources, watch }: Unwrapping,
  hold: (source: ByteSource, name: string) => Held,
): Promise<Parts | undefined> {
  if (!file.documents) return undefined;
  const xml = await file.outline?.();
  const scopes = signatures.flatMap(({ scope = [], kind }) => (kind === 'signature' ? scope : []));
  const byName = Map.groupBy(scopes, ({ name }) => name);
  function statusOf(name: string): Parts['documents'][number]['status'] {
    // XML encloses only the files that its signatures refer to, and the outline shows whether they fit.
    if (xml) return undefined;
    const entries = byName.get(name) ?? [];
    if (entries.some(({ intact }) => intact === false)) return 'changed';
    return entries.some(({ intact }) => intact) ? 'signed' : 'unsigned';
  }
  const documents = await file.documents(resources, watch);
  return {
    documents: documents.map(({ name, source }) => ({ ...hold(source, name), status: statusOf(name) })),
    xml,
  };
}

/** Writes all the documents or none, and gives their paths. A member's folders become a part of its name. */
export async function writeDocuments(
  documents: NamedSource[],
  { path: folder, ...saving }: Destination,
  file: FileSource,
  watch: Watch,
): Promise<string[]> {
  const taken = new Set<string>();
  async function* contentOf(source: ByteSource): AsyncGenerator<Buffer> {
    yield* chunks(source, watch);
    file.assertUnchanged();
  }
  const files = documents.map(({ name, source }) => {
    const free = freeName(safeName(name), (one) => taken.has(one.toLowerCase()));
    taken.add(free.toLowerCase());
    return { destination: { ...saving, path: join(folder, free) }, content: contentOf(source) };
  });

  const isNew = !isFolder(folder);
  if (isNew) onFile(folder, () => mkdirSync(folder));
  try {
    await writeFiles(files);
  } catch (error) {
    if (isNew) onFile(folder, () => rmdirSync(folder));
    throw error;
  }
  return files.map(({ destination }) => destination.path);
}
