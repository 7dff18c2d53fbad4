// What is so of this computer, whoever uses it.
import type { Notice } from '../catalogue.ts';
import { command, NoInput } from '../command.ts';
import type { Settings } from './settings.ts';

export const LOCKABLE = ['roots', 'drivers', 'profiles'] as const;

/** What the administrator's policy keeps users from changing. */
export interface Locks {
  settings: (keyof Settings)[];
  lists: (typeof LOCKABLE)[number][];
  /** The names of the policy's own profiles, and the fingerprints of its roots. */
  profiles: string[];
  roots: string[];
}

export const workstationCommands = {
  'workstation.locks': command(NoInput).returns<Locks>(),
  /** Such as a data folder on a network drive. */
  'workstation.warnings': command(NoInput).returns<Notice[]>(),
};
