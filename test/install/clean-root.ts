// A Debian 11 system with no Node and no compiler. Its glibc, 2.31, is older than what a plain build here would need.
import { hash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { DEB_DEPENDENCIES } from '../../build/installers/linux-package.ts';
import { succeed, type RunOptions } from '../support/programs.ts';

/** Only what the deb says that it needs, and the tools for the test. */
const PACKAGES = [...DEB_DEPENDENCIES.map((one) => one.split(' ')[0]), 'desktop-file-utils', 'rpm'];
const BASE = join(
  process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
  `pechat-build/debian-11-${hash('sha256', PACKAGES.join()).slice(0, 8)}`,
);

/** Gives a function that runs a shell line in a copy of it, made in `folder`. */
export async function cleanRoot(folder: string) {
  if (!existsSync(BASE)) {
    mkdirSync(dirname(BASE), { recursive: true });
    rmSync(`${BASE}.part`, { recursive: true, force: true });
    await succeed('mmdebstrap', [
      '--quiet',
      '--variant=essential',
      `--include=${PACKAGES}`,
      'bullseye',
      `${BASE}.part`,
    ]);
    renameSync(`${BASE}.part`, BASE);
  }
  await succeed('cp', ['-a', BASE, folder]);
  const enter = 'mount --rbind /proc "$0/proc" && mount --rbind /dev "$0/dev" && exec chroot "$0" "$@"';
  const environment = ['env', '-i', 'HOME=/root', 'PATH=/usr/sbin:/usr/bin:/sbin:/bin', 'LANG=C.UTF-8'];
  const commandFor = (line: string) => [
    '--mount',
    'sh',
    '-c',
    enter,
    folder,
    ...environment,
    'sh',
    '-ec',
    line,
  ];
  return {
    commandFor,
    shell: async (line: string, options?: RunOptions) =>
      (await succeed('unshare', commandFor(line), options)).stdout,
  };
}
