// Windows' shells leave `*.pdf` for the program to expand.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { isSystemFile } from '../engine/io/folder.ts';
import { onFile } from '../engine/io/system-errors.ts';

/** Expands the arguments that are lists of files, and no others: a search or a reason may hold a `?`. */
export function expandFileArguments(command: Command): void {
  for (const [index, argument] of command.registeredArguments.entries()) {
    if (argument.variadic && /^(FILE|PATH)/.test(argument.name()))
      command.processedArgs[index] = (command.processedArgs[index] as string[]).flatMap(expand);
  }
}

/** As in `cmd`, only the last part of a path may be a pattern. One that fits nothing stays, to be reported as missing. */
export function expand(path: string): string[] {
  const [folder, pattern] = [dirname(path), basename(path)];
  if (!/[*?]/.test(pattern) || !existsSync(folder)) return [path];
  const source = (pattern === '*.*' ? '*' : pattern)
    .split(/\*+/)
    .map((part) => part.split('?').map(RegExp.escape).join('.'))
    .join('.*');
  const matcher = new RegExp(`^${source}$`, 'isu');
  const names = onFile(folder, () => readdirSync(folder)).filter(
    (name) => matcher.test(name) && !isSystemFile(name),
  );
  return names.length > 0 ? names.sort().map((name) => join(folder, name)) : [path];
}
