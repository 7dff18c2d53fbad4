// Why a PKCS #11 library does not load. The system's own message is a bare code, or misleading.
import { failure, type PechatError } from '../../../api/errors.ts';
import { openFile } from '../../io/source.ts';
import type { NativeError } from '../supervised/process.ts';

const ELF_MACHINES: Record<number, string> = { 0x03: 'ia32', 0x28: 'arm', 0x3e: 'x64', 0xb7: 'arm64' };
const PE_MACHINES: Record<number, string> = { 0x14c: 'ia32', 0x8664: 'x64', 0xaa64: 'arm64' };
const MACH_MACHINES: Record<number, string> = { 7: 'ia32', 0x1000007: 'x64', 0x100000c: 'arm64' };

const TITLES: Record<string, string> = {
  ia32: '32-bit x86',
  x64: '64-bit x86',
  arm: '32-bit ARM',
  arm64: '64-bit ARM',
};

/** Throws for a file that cannot be read at all. */
export function explainLoadFailure(path: string, cause: NativeError): PechatError {
  if (cause.code !== 0) return failure('driver-failed', { path }).because(cause);
  using file = openFile(path);
  const machine = machineOf(Buffer.concat([file.read(0, 4096)], 4096));
  if (!machine || machine === process.arch) return failure('driver-unloadable', { path }).because(cause);
  const [built, needed] = [TITLES[machine] ?? machine, TITLES[process.arch] ?? process.arch];
  return failure('driver-architecture', { path, built, needed }).because(cause);
}

function machineOf(header: Buffer): string | undefined {
  if (header.toString('latin1', 0, 4) === '\x7fELF') return ELF_MACHINES[header.readUInt16LE(18)];
  if ([0xfeedface, 0xfeedfacf].includes(header.readUInt32LE(0))) return MACH_MACHINES[header.readUInt32LE(4)];
  const peOffset = header.readUInt32LE(0x3c);
  const isPe = header.toString('latin1', 0, 2) === 'MZ' && peOffset + 6 <= header.length;
  return isPe ? PE_MACHINES[header.readUInt16LE(peOffset + 4)] : undefined;
}
