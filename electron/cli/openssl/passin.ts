// `-passin`: where a key's password or a token's PIN comes from.
import { readSync } from 'node:fs';
import { onFile } from '../../engine/io/system-errors.ts';
import { MAX_PIN_LENGTH } from '../../api/key.ts';
import { readSecretFile } from '../secrets.ts';

/** Gives `undefined` for a source that is of no known kind, or is not there. */
export function readPassin(source: string, env: NodeJS.ProcessEnv): string | undefined {
  if (source === 'stdin') return readLine(0);
  const [, kind, rest = ''] = /^(pass|env|file|fd):(.*)$/s.exec(source) ?? [];
  switch (kind) {
    case 'pass':
      return rest;
    case 'env':
      return env[rest];
    case 'file':
      return readSecretFile(rest);
    case 'fd':
      return /^\d{1,5}$/.test(rest) ? readLine(Number(rest)) : undefined;
    default:
      return undefined;
  }
}

/** A byte at a time, because what follows the line may be the message. */
function readLine(descriptor: number): string {
  const line = Buffer.alloc(4 * MAX_PIN_LENGTH);
  let size = 0;
  while (
    size < line.length &&
    onFile(`fd:${descriptor}`, () => readSync(descriptor, line, size, 1, null)) === 1
  ) {
    if (line[size] === 0x0a) break;
    size++;
  }
  return line.toString('utf8', 0, size).replace(/\r$/, '');
}
