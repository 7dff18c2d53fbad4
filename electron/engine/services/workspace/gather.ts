// Puts a batch's results into one folder, which a browser can take as one download.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { CheckedInput } from '../../../api/contract.ts';
import { ensurePrivateFolder, writeFile } from '../../io/output.ts';
import { chunks, openFile } from '../../io/source.ts';
import type { Context } from '../context.ts';

export async function gather(
  input: CheckedInput<'workspace.gather'>,
  { files, signal }: Context,
): Promise<null> {
  const folder = files.pathOf(input.outDir);
  for (const file of input.files) {
    using source = openFile(files.pathOf(file));
    // A signature that was renamed would no longer find its document.
    let path = join(folder, basename(source.path));
    for (let number = 2; existsSync(path); number++)
      path = join(folder, String(number), basename(source.path));
    ensurePrivateFolder(dirname(path));
    await writeFile({ path }, chunks(source, { signal }), [source]);
  }
  return null;
}
