// Changes to what signatures are judged against, after which a verdict on show may no longer hold.
import type { FileRef } from '../../electron/api/command.ts';
import type { Input, Result } from '../../electron/api/contract.ts';
import { call } from '../bridge/engine.ts';
import { CERTIFICATE_FILES, pickFiles } from '../bridge/files.ts';
import { toastError } from './toasts.svelte.ts';

const listeners = new Set<() => void>();
let knownState: Promise<string | undefined> | undefined;

export function onCriteriaChange(listener: () => void): void {
  listeners.add(listener);
}

export function noteCriteriaChange(): void {
  knownState = readState();
  for (const listener of listeners) listener();
}

function readState(): Promise<string | undefined> {
  // A store that cannot be read is reported by the next check.
  return call('trust.state', {}).catch(() => undefined);
}

/** The command, or another window, may have changed the trust store while this one was in the background. */
export function watchCriteria(): void {
  knownState = readState();
  addEventListener('focus', noteIfCriteriaChanged);
}

export async function noteIfCriteriaChanged(): Promise<void> {
  if ((await knownState) !== (await readState())) noteCriteriaChange();
}

/** Lets the user pick files for a check. A wrong pick is refused here, or it would fail every later check. */
export async function pickForCheck(kind: 'certificates' | 'trust' | 'crls'): Promise<FileRef[]> {
  const picked = await pickFiles(kind === 'crls' ? ['crl'] : CERTIFICATE_FILES);
  if (picked.length === 0) return [];
  if (!(await call('trust.checkFiles', { [kind]: picked }).then(() => true, toastError))) return [];
  // The next file from the same authority then needs no picking.
  if (kind === 'certificates') await call('trust.keep', { files: picked }).catch(toastError);
  return picked;
}

export async function changeTrust<Name extends 'trust.add' | 'trust.remove'>(
  name: Name,
  input: Input<Name>,
): Promise<Result<Name>> {
  const result = await call(name, input);
  noteCriteriaChange();
  return result;
}
