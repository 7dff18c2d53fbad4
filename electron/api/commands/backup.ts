import * as v from 'valibot';
import type { Notice } from '../catalogue.ts';
import { command, FileRef, NoInput } from '../command.ts';
import type { Problem, Restored } from './archive.ts';

/** A backup of the whole data folder, or of the archive alone. */
const Backup = v.object({
  file: FileRef,
  /** The same file, given as a token driver is. A driver is code, so only then are those that it names taken. */
  driversFrom: v.optional(FileRef),
});

export interface Damage {
  path: string;
  isRepairable: boolean;
  /** What is damaged, and what repairing does about it. */
  remedy: Notice;
}

export const backupCommands = {
  /** With `problems`, the backup is as damaged as the data folder. It then replaces no file. */
  'backup.create': command(v.object({ out: FileRef, replace: v.optional(v.boolean()) })).returns<{
    output: FileRef;
    documents: number;
    keys: number;
    problems: Problem[];
  }>(),
  /** What restoring would undo or bring back. It changes nothing. */
  'backup.preview': command(Backup).returns<{ madeAt?: string; consequences: Notice[] }>(),
  /** `keys` is absent for a backup of the archive alone. `setAside` is the folder with the files that were replaced. */
  'backup.restore': command(
    v.object({
      ...Backup.entries,
      confirmed: v.optional(v.boolean()),
      acceptDamage: v.optional(v.boolean()),
    }),
  ).returns<Restored & { keys?: number; setAside?: string }>(),

  /** Looks at all but the archive's contents, which `archive.check` rereads. */
  'backup.findDamage': command(NoInput).returns<{ damage: Damage[] }>(),
  /** Gives all the damage that it found. What was repairable is now in the folder `setAside`. */
  'backup.repair': command(NoInput).returns<{ damage: Damage[]; setAside?: string }>(),
};
