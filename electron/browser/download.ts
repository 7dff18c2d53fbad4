import { statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { basename, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import { filesUnder } from '../engine/io/folder.ts';
import { encodedFilename } from '../engine/io/names.ts';
import { chunks, openFile } from '../engine/io/source.ts';
import { onFile } from '../engine/io/system-errors.ts';

/** A browser can take only files, so a folder goes as a ZIP file. */
export async function sendDownload(path: string, response: ServerResponse): Promise<void> {
  if (onFile(path, () => statSync(path)).isDirectory()) {
    const zip = new ZipFile().on('error', () => response.destroy());
    for (const file of filesUnder(path)) zip.addFile(file, relative(path, file), { compress: false });
    zip.end();
    response.writeHead(200, attachment(`${basename(path)}.zip`));
    await pipeline(zip.outputStream, response);
  } else {
    using file = openFile(path);
    response.writeHead(200, { ...attachment(basename(path)), 'content-length': file.size });
    await pipeline(chunks(file), response);
  }
}

function attachment(name: string): Record<string, string> {
  return {
    'content-type': 'application/octet-stream',
    'content-disposition': `attachment; ${encodedFilename(name)}`,
  };
}
