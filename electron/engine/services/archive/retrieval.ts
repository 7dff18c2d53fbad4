// Writes a document's files out of the archive.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import type { ServiceAttributes } from '../../../api/record.ts';
import { readContent } from '../../archive/contents.ts';
import { writeEntry } from '../../archive/journal.ts';
import { documentNamed, filesOf, findKey } from '../../archive/records.ts';
import { freeName, safeName } from '../../io/names.ts';
import { writeFiles } from '../../io/output.ts';
import { onFile } from '../../io/system-errors.ts';
import { withoutTransferFolder } from '../../io/transfer-paths.ts';
import type { Context } from '../context.ts';
import { archiveOf, noteIfPossible } from './open.ts';

export async function retrieve(
  input: CheckedInput<'archive.get'>,
  context: Context,
): Promise<Result<'archive.get'>> {
  const archive = archiveOf(context);
  const folder = context.files.pathOf(input.outDir);
  const { id, paths } = await archive.snapshot(async (db) => {
    const { id, implementations } = documentNamed(db, input.id);
    const chosen = implementations.filter((one) => one.id.startsWith(input.implementation ?? ''));
    if (chosen.length === 0) throw failure('implementation-unknown', { id: input.implementation ?? '' });

    // The newest implementation keeps its files' own names.
    const outputs = [...nameFiles(chosen.toReversed().flatMap(filesOf))].map(([name, file]) => ({
      content: readContent(db, file.sha256, file.fileName, context),
      destination: { path: join(folder, name), replace: input.replace, inputs: [archive.path] },
    }));
    onFile(folder, () => mkdirSync(folder, { recursive: true }));
    await writeFiles(outputs);
    return { id, paths: outputs.map(({ destination }) => destination.path) };
  });
  await noteIfPossible(context, (tx) => {
    if (findKey(tx.db, id) !== undefined)
      writeEntry(tx, { action: 'retrieved', document: id, note: withoutTransferFolder(folder) });
  });
  return { files: paths.map(context.files.refer) };
}

/** Safe names that differ even where letter case does not count. A file that several implementations share has one. */
function nameFiles(files: ServiceAttributes[]): Map<string, ServiceAttributes> {
  const named = new Map<string, ServiceAttributes>();
  const hashes = new Map<string, string>();
  for (const file of files) {
    const name = freeName(
      safeName(file.fileName),
      (one) => (hashes.get(one.toLowerCase()) ?? file.sha256) !== file.sha256,
    );
    if (!hashes.has(name.toLowerCase())) named.set(name, file);
    hashes.set(name.toLowerCase(), file.sha256);
  }
  return named;
}
