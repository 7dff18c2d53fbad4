// File names and relative paths that came from someone else.
import { realpathSync } from 'node:fs';
import { extname, isAbsolute, join, relative, sep } from 'node:path';
import { failure } from '../../api/errors.ts';
import { onFile } from './system-errors.ts';
import { normalised } from './text.ts';

/** Leaves room for a number within the 255 bytes that file systems allow. */
const MAX_NAME_BYTES = 240;
const MAX_EXTENSION_LENGTH = 16;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** A name that stays in its folder, and that every system can store. */
export function safeName(given: string): string {
  const name = normalised(given.toWellFormed(), 'NFC')
    .replace(/[/\\:*?"<>|\p{Cc}\u202a-\u202e\u2066-\u2069\u2028\u2029]/gu, '_')
    .replace(/^\s+|(?<![.\s])[.\s]+$/g, '');
  const extension = extname(name).length <= MAX_EXTENSION_LENGTH ? extname(name) : '';
  const stem = [...name.slice(0, name.length - extension.length)].slice(0, MAX_NAME_BYTES);
  while (Buffer.byteLength(stem.join('') + extension) > MAX_NAME_BYTES) stem.pop();
  return `${name === '' || WINDOWS_DEVICE.test(name) ? '_' : ''}${stem.join('')}${extension}`;
}

/** `name`, or `name (2).ext` and so on. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  const stem = name.slice(0, name.length - extname(name).length);
  let free = name;
  for (let number = 2; isTaken(free); number++) free = `${stem} (${number})${extname(name)}`;
  return free;
}

/** The path of an existing file named relative to a folder. Neither `..` nor a link may lead out of it. */
export function pathInside(folder: string, name: string): string {
  const outside = failure('path-outside', { name });
  if (/^([/\\]|[a-z]:[/\\])|(^|[/\\])\.\.([/\\]|$)|\0/i.test(name)) throw outside;
  const path = join(folder, name);
  const way = onFile(path, () => relative(realpathSync(folder), realpathSync(path)));
  if (way.split(sep)[0] === '..' || isAbsolute(way)) throw outside;
  return path;
}

/** The `filename*` parameter of a mail or a download. RFC 8187 §3.2.1 leaves fewer characters bare than a URI does. */
export function encodedFilename(name: string): string {
  const escape = (bare: string): string => `%${bare.charCodeAt(0).toString(16)}`;
  return `filename*=UTF-8''${encodeURIComponent(name.toWellFormed()).replace(/['()*]/g, escape)}`;
}
