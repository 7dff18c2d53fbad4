// Finds the files that a register names. One made on Windows has backslashes, and ignores letter case.
import { readdirSync, statSync } from 'node:fs';
import { failure, isFailure, unlessFailed } from '../../../../api/errors.ts';
import { pathInside } from '../../../io/names.ts';
import { onFile } from '../../../io/system-errors.ts';
import { normalised } from '../../../io/text.ts';

/** Gives a function from a file's name as it is written to its name, under `folder`, as the disk has it. */
export function finderIn(folder: string): (written: string) => string {
  const listings = new Map<string, Map<string, string[]>>();

  function spellingsIn(parent: string, step: string): string[] {
    const list = (): string[] =>
      unlessFailed(
        () => onFile(parent, () => readdirSync(pathInside(folder, parent))),
        'file-missing',
        'path-outside',
      ) ?? [];
    const listing = listings.get(parent) ?? Map.groupBy(list(), loosely);
    listings.set(parent, listing);
    return listing.get(loosely(step)) ?? [];
  }

  function respell(written: string): string {
    const steps = written
      .split(/[\\/]/)
      .filter((step, index) => step !== '.' && (step !== '' || index === 0));
    for (const [index, step] of steps.entries()) {
      const [only, another] = spellingsIn(steps.slice(0, index).join('/'), step);
      // Nothing lies under what is not there, however deep the name goes on.
      if (only === undefined) break;
      if (another === undefined) steps[index] = only;
    }
    return steps.join('/');
  }

  return (written) => {
    const name = respell(written);
    try {
      const path = pathInside(folder, name);
      if (!onFile(path, () => statSync(path)).isFile()) throw failure('file-is-folder', { path: written });
      return name;
    } catch (error) {
      if (isFailure(error, 'file-missing')) throw failure('register-file-missing', { name: written });
      throw isFailure(error, 'path-outside') ? failure('path-outside', { name: written }) : error;
    }
  };
}

function loosely(name: string): string {
  return normalised(name, 'NFC').toLowerCase();
}
