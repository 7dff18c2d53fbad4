// In a browser, files wait in a temporary folder on their way in and out. Its path means nothing to the user.
import { isAbsolute } from 'node:path';

/** The folder's name is this and sixteen hex digits. Each upload and each download has a folder in it. */
export const TRANSFER_PREFIX = 'pechat-';
const TRANSFER_FOLDER = /[\\/]pechat-[\da-f]{16}[\\/](?:in|out)-[^\\/]+(?:[\\/]|$)/;

/** The path as the user chose it: the file's name, under that of its folder if a folder was chosen. */
export function withoutTransferFolder(path: string): string {
  const found = isAbsolute(path) ? TRANSFER_FOLDER.exec(path) : null;
  return found ? path.slice(found.index + found[0].length) || '.' : path;
}

export function isTransferred(path: string): boolean {
  return withoutTransferFolder(path) !== path;
}
