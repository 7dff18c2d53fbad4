// A PIN pad takes over when the PIN is NULL_PTR. An empty one, which is all that pkcs11js can pass, may
// count as a wrong PIN. So these three calls go through native/pin-pad.
import pkcs11js from 'pkcs11js';
import { installedPath } from '../../io/installation.ts';
import { ReturnValue } from './constants.ts';

type Operation = 'login' | 'setPin' | 'initPin';
type Addon = Record<Operation, (modulePath: string, session: Buffer, user?: number) => number>;

let addon: Addon | undefined;

/**
 * Throws as pkcs11js does. Gives `false`, having done nothing, for a module such as p11-kit's proxy, whose
 * every function list is a new instance that knows none of our sessions.
 */
export function askOnPad(operation: Operation, modulePath: string, session: Buffer, user?: number): boolean {
  const code = (addon ??= load())[operation](modulePath, session, user);
  if (code === pkcs11js.CKR_OK) return true;
  if (code === ReturnValue.CRYPTOKI_NOT_INITIALIZED) return false;
  const [name = 'CKR_VENDOR_DEFINED'] =
    Object.entries(pkcs11js).find(([key, value]) => key.startsWith('CKR_') && value === code) ?? [];
  throw Object.assign(new Error(name), { code });
}

function load(): Addon {
  const module = { exports: {} as Addon };
  process.dlopen(module, installedPath('native/build/Release/pin_pad.node'));
  return module.exports;
}
