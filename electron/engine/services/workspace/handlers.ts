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
import type { Context, Handlers } from '../context.ts';
import { keepPicture, locatePicture, removeUnusedPictures } from '../sign/pictures.ts';
import { picturesOfProfiles } from '../sign/profiles.ts';
import { gather } from './gather.ts';
import { changeMemory, readMemory, type Memory } from './memory.ts';

const RECENT_KEPT = 8;

export const handlers: Handlers<'workspace'> = {
  'workspace.recall': (_, context) => present(readMemory(context.home), context),

  async 'workspace.remember'({ habits, image, opened, forgetRecent }, context) {
    const { home, files } = context;
    const memory = await changeMemory(home, (before) => {
      const recent = new Set([...opened.map(files.pathOf), ...(forgetRecent ? [] : before.recent)]);
      return {
        habits: { ...before.habits, ...habits },
        image: image === undefined ? before.image : image ? files.pathOf(image) : undefined,
        recent: [...recent].slice(0, RECENT_KEPT),
      };
    });
    if (image !== undefined) {
      const used = [...picturesOfProfiles(context), ...(memory.image === undefined ? [] : [memory.image])];
      removeUnusedPictures(used, home, context.now());
    }
    return present(memory, context);
  },

  'workspace.keepPicture': async ({ file }, { home, files }) =>
    files.refer(await keepPicture(files.pathOf(file), home)),

  'workspace.gather': gather,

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

function present({ habits, image, recent }: Memory, { home, files }: Context): Workspace {
  const picture = image && locatePicture(image, home);
  return {
    habits,
    image: picture && existsSync(picture) ? files.refer(picture) : undefined,
    recent: recent.filter(existsSync).map(files.refer),
  };
}
