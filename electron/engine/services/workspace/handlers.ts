import { existsSync, mkdtempSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_OPEN_FILES, type Workspace } from '../../../api/commands/workspace.ts';
import { failure } from '../../../api/errors.ts';
import { notice, translate } from '../../../api/messages/index.ts';
import { filesUnder } from '../../io/folder.ts';
import { installedPath } from '../../io/installation.ts';
import { ensurePrivateFolder, writeFile } from '../../io/output.ts';
import { chunks, openFile, readSmallFile, sliceSource } from '../../io/source.ts';
import { onFile } from '../../io/system-errors.ts';
import type { FileAccess, Handlers } from '../context.ts';
import { changeMemory, readMemory, type Memory } from './memory.ts';

const RECENT_KEPT = 8;

export const handlers: Handlers<'workspace'> = {
  'workspace.recall': (_, { home, files }) => present(readMemory(home), files),

  async 'workspace.remember'({ habits, image, opened, forgetRecent }, { home, files }) {
    const memory = await changeMemory(home, (before) => {
      const recent = new Set([...opened.map(files.pathOf), ...(forgetRecent ? [] : before.recent)]);
      return {
        habits: { ...before.habits, ...habits },
        image: image === undefined ? before.image : image ? files.pathOf(image) : undefined,
        recent: [...recent].slice(0, RECENT_KEPT),
      };
    });
    return present(memory, files);
  },

  'workspace.expand'(input, { files }) {
    const paths = input.files.map(files.pathOf).flatMap((path) => {
      return onFile(path, () => statSync(path)).isDirectory() ? filesUnder(path) : [path];
    });
    if (paths.length > MAX_OPEN_FILES) throw failure('too-many-to-open', { limit: MAX_OPEN_FILES });
    return paths.map(files.refer);
  },

  async 'workspace.copy'({ file, size, out, replace }, { files, signal }) {
    using source = openFile(files.pathOf(file));
    const destination = { path: files.pathOf(out), replace, inputs: [source.path] };
    await writeFile(destination, chunks(sliceSource(source, 0, size), { signal }), [source]);
    return files.refer(destination.path);
  },

  async 'workspace.sample'(_, { home, files, language }) {
    const samples = join(home, 'samples');
    ensurePrivateFolder(samples);
    const folder = onFile(samples, () => mkdtempSync(join(samples, 'sample-')));
    const path = join(folder, translate(notice('sample-file-name'), language));
    await writeFile({ path }, [readSmallFile(installedPath('resources/samples', `sample.${language}.pdf`))]);
    return files.refer(path);
  },
};

function present({ habits, image, recent }: Memory, files: FileAccess): Workspace {
  return {
    habits,
    image: image !== undefined && existsSync(image) ? files.refer(image) : undefined,
    recent: recent.filter(existsSync).map(files.refer),
  };
}
