// Changes to what signatures are judged against, after which a verdict on show may no longer hold.
import type { Input, Result } from '../../electron/api/contract.ts';
import { call } from '../bridge/engine.ts';

const listeners = new Set<() => void>();

export function onCriteriaChange(listener: () => void): void {
  listeners.add(listener);
}

export function noteCriteriaChange(): void {
  for (const listener of listeners) listener();
}

export async function changeTrust<Name extends 'trust.add' | 'trust.remove'>(
  name: Name,
  input: Input<Name>,
): Promise<Result<Name>> {
  const result = await call(name, input);
  noteCriteriaChange();
  return result;
}
