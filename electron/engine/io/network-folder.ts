// Whether a folder is on another computer. SQLite's locks and its write-ahead log are unsafe there.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { onFile } from './system-errors.ts';

/** From statfs(2): NFS, SMB, CIFS, SMB2, Ceph, 9P, NCP, and the two kinds of AFS. */
const LINUX_NETWORK_TYPES = [
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x00c36400, 0x01021997, 0x564c, 0x5346414f, 0x6b414653,
];

/** A folder that is not made yet is where its parent is. */
export function isOnNetwork(folder: string): boolean {
  if (process.platform === 'win32' && isUncPath(folder)) return true;
  if (!fs.existsSync(folder)) return dirname(folder) !== folder && isOnNetwork(dirname(folder));
  switch (process.platform) {
    case 'win32':
      // A mapped drive resolves to its share.
      return isUncPath(onFile(folder, () => fs.realpathSync.native(folder)));
    case 'darwin': {
      const { stdout } = process
        .getBuiltinModule('node:child_process')
        .spawnSync('/bin/df', [folder], { encoding: 'utf8' });
      return /\n(\/\/|[^\s/:]+:\/)/.test(stdout);
    }
    default:
      return LINUX_NETWORK_TYPES.includes(
        Number(BigInt.asUintN(32, onFile(folder, () => fs.statfsSync(folder, { bigint: true })).type)),
      );
  }
}

function isUncPath(path: string): boolean {
  return /^\\\\(?![?.]\\(?!UNC\\))/i.test(path);
}
