// Holds the settings, and the options of one call that stand in for them, to the administrator's policy.
import type { Settings } from '../../../api/commands/settings.ts';
import { failure } from '../../../api/errors.ts';
import { readPolicy, refuseIfLocked } from '../../io/policy.ts';

export function underPolicy(own: Settings): Settings {
  return { ...readPolicy().defaults, ...own, ...lockedSettings() };
}

export function refuseLockedSettings(wanted: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(lockedSettings())) {
    if (wanted[name] !== undefined && wanted[name] !== value) throw failure('policy-locks-setting', { name });
  }
}

/** The contract gives these options the names of their settings. Any call may stay offline. */
export function refuseLockedOptions(input: unknown): void {
  const { revocation, tsa, tsaPolicy, offline, trust } = input as Record<string, unknown>;
  const options = {
    revocation,
    tsa: tsa || undefined,
    tsaPolicy,
    offline: offline === false ? false : undefined,
  };
  if (Object.values(options).some((value) => value !== undefined)) refuseLockedSettings(options);
  if (Array.isArray(trust) && trust.length > 0) refuseIfLocked('roots');
}

/** Locking the roots shuts out the system's too, unless the policy lets them in. */
export function lockedSettings(): Settings {
  const { settings, lock } = readPolicy();
  return lock.includes('roots') ? { systemRoots: false, ...settings } : settings;
}
