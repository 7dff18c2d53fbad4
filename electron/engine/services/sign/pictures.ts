// Copies of the stamp's pictures in the data folder, which outlast an upload and a file that is moved.
import { hash } from 'node:crypto';
import { existsSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { listFolder } from '../../io/folder.ts';
import { ensurePrivateFolder, writeFile } from '../../io/output.ts';
import { readSmallFile } from '../../io/source.ts';
import { onFile } from '../../io/system-errors.ts';

const FOLDER = 'stamp-pictures';
/** A signing form may hold a picture that nothing has stored yet. */
const GRACE_MS = 24 * 60 * 60 * 1000;

/** Gives the copy's path. It keeps its name, in a folder that is named by its digest. */
export async function keepPicture(path: string, home: string): Promise<string> {
  const bytes = readSmallFile(path);
  const { readPicture } = await import('../../pdf/drawing/picture.ts');
  readPicture(bytes);
  const copy = join(home, FOLDER, hash('sha256', bytes).slice(0, 16), basename(path));
  ensurePrivateFolder(dirname(copy));
  await writeFile({ path: copy, replace: true, private: true }, [bytes]);
  return copy;
}

/** Where a stored path leads now: the data folder may have been restored in another place. */
export function locatePicture(path: string, home: string): string {
  const [folder, digest = '', name = ''] = path.split(/[/\\]/).slice(-3);
  return folder === FOLDER ? join(home, FOLDER, digest, name) : path;
}

/** Somebody's handwriting should not stay once nothing uses it. */
export function removeUnusedPictures(used: string[], home: string, now: Date): void {
  const pictures = join(home, FOLDER);
  const kept = new Set(used.map((path) => dirname(locatePicture(path, home))));
  for (const name of existsSync(pictures) ? listFolder(pictures).folders : []) {
    const folder = join(pictures, name);
    onFile(folder, () => {
      const isOld = now.getTime() - statSync(folder).mtimeMs > GRACE_MS;
      if (isOld && !kept.has(folder)) rmSync(folder, { recursive: true });
    });
  }
}
