// The test token's folder, for the libraries that Wine loads. They cannot start its chip, which is a Linux program, so
// they leave each request in a file, and it is answered from here.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { GostToken } from '../support/gost-token.ts';
import { run } from '../support/programs.ts';
import { windowsPath } from './windows.ts';

export async function startDevice(parent: string) {
  const token = await GostToken.create(parent);
  const { GOST_TOKEN_FOLDER: folder, GOST_TOKEN_CHIP: chip } = token.env;
  const watcher = fs.watch(folder, async (_, name) => {
    const [, operation] = /^request\.(\w+)$/.exec(name) ?? [];
    if (!operation || !fs.existsSync(join(folder, name))) return;
    const input = fs.readFileSync(join(folder, name));
    fs.rmSync(join(folder, name));
    const { status, bytes } = await run(chip, [operation], { input });
    fs.writeFileSync(join(folder, 'unfinished-answer'), status === 0 ? bytes : '');
    fs.renameSync(join(folder, 'unfinished-answer'), join(folder, 'answer'));
  });
  return { token, folder, env: { GOST_TOKEN_FOLDER: windowsPath(folder) }, stop: () => watcher.close() };
}
