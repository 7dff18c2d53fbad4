import type { Command } from 'commander';
import type { Terminal } from '../terminal.ts';

interface Group {
  /** Of the commands that it adds to the program. */
  names: string[];
  load(): Promise<(program: Command, terminal: Terminal) => void>;
}

/** The help lists them in this order. */
export const COMMAND_GROUPS: Group[] = [
  { names: ['ui'], load: async () => (await import('./ui.ts')).registerUi },
  { names: ['sign'], load: async () => (await import('./sign.ts')).registerSign },
  { names: ['profile'], load: async () => (await import('./profile.ts')).registerProfiles },
  { names: ['power'], load: async () => (await import('./power.ts')).registerPowers },
  { names: ['print-copy'], load: async () => (await import('./print-copy.ts')).registerPrintCopy },
  { names: ['verify'], load: async () => (await import('./verify.ts')).registerVerify },
  { names: ['extend'], load: async () => (await import('./extend.ts')).registerExtend },
  { names: ['cosign', 'countersign'], load: async () => (await import('./cosign.ts')).registerCosign },
  { names: ['extract'], load: async () => (await import('./extract.ts')).registerExtract },
  { names: ['encrypt', 'decrypt'], load: async () => (await import('./encryption.ts')).registerEncryption },
  { names: ['archive'], load: async () => (await import('./archive/index.ts')).registerArchive },
  { names: ['key'], load: async () => (await import('./key.ts')).registerKey },
  { names: ['cert'], load: async () => (await import('./cert.ts')).registerCert },
  { names: ['token'], load: async () => (await import('./token.ts')).registerToken },
  { names: ['trust'], load: async () => (await import('./trust.ts')).registerTrust },
  { names: ['ca'], load: async () => (await import('./ca.ts')).registerCa },
  { names: ['auth'], load: async () => (await import('./auth.ts')).registerAuth },
  { names: ['hash'], load: async () => (await import('./hash.ts')).registerHash },
  { names: ['settings'], load: async () => (await import('./settings.ts')).registerSettings },
  { names: ['backup', 'restore', 'repair'], load: async () => (await import('./backup.ts')).registerBackup },
  { names: ['cms', 'smime'], load: async () => (await import('./openssl.ts')).registerOpenssl },
];
