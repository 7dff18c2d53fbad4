// The system's PATH in the text that `reg export` writes and `reg import` reads, which keeps every character.

export const ENVIRONMENT_KEY =
  'HKEY_LOCAL_MACHINE\\SYSTEM\\CurrentControlSet\\Control\\Session Manager\\Environment';

/** Throws unless the export has a PATH that can be read, since writing a new one would lose the old. */
export function readPath(exported: string): string {
  const value = /^"path"=(.*)$/im.exec(exported.replace(/\\\r?\n +/g, ''))?.[1]?.trim() ?? '';
  if (value.startsWith('"')) return value.slice(1, -1).replace(/\\(.)/g, '$1');
  if (!value.startsWith('hex(2):'))
    throw new Error('The system’s PATH cannot be read, and was left as it is.');
  const [text = ''] = Buffer.from(value.slice('hex(2):'.length).replaceAll(',', ''), 'hex')
    .toString('utf16le')
    .split('\0');
  return text;
}

export function changePath(path: string, change: 'add' | 'remove', folder: string): string {
  const others = path.split(';').filter((entry) => entry.toLowerCase() !== folder.toLowerCase());
  return (change === 'add' ? [...others, folder] : others).join(';');
}

/** As REG_EXPAND_SZ, so that `%SystemRoot%` in it stays a variable. */
export function importOf(path: string): Buffer {
  const bytes = Buffer.from(`${path}\0`, 'utf16le').toString('hex').match(/../g)?.join(',');
  const lines = [
    '\ufeffWindows Registry Editor Version 5.00',
    '',
    `[${ENVIRONMENT_KEY}]`,
    `"Path"=hex(2):${bytes}`,
    '',
  ];
  return Buffer.from(lines.join('\r\n'), 'utf16le');
}
