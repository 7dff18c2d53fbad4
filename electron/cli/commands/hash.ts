import type { Command } from 'commander';
import { isFailure, toFailure, type Failure } from '../../api/errors.ts';
import { ExitCode, type Terminal } from '../terminal.ts';

type Outcome = { path: string; digest: string } | { path: string; error: Failure };

const STANDARD_INPUT = '-';
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };

export function registerHash(program: Command, terminal: Terminal): void {
  program
    .command('hash')
    .description(terminal.say('help-hash'))
    .argument('[FILE...]', terminal.say('help-hash-files'))
    .option('-a, --algorithm <NAME>', terminal.say('help-hash-algorithm'), 'sha256')
    .action((paths: string[], { algorithm }: { algorithm: string }) =>
      hashFiles(paths.length > 0 ? paths : [STANDARD_INPUT], algorithm, terminal),
    );
}

async function hashFiles(paths: string[], name: string, terminal: Terminal): Promise<void> {
  const { digestContent, digestNamed } = await import('../../engine/crypto/digests.ts');
  const { fleetingChunks, openFile } = await import('../../engine/io/source.ts');
  const algorithm = digestNamed(name);

  const files: Outcome[] = [];
  for (const path of paths) {
    try {
      using file = path === STANDARD_INPUT ? undefined : openFile(path);
      const digests = await digestContent([algorithm], file ? fleetingChunks(file) : process.stdin);
      file?.assertUnchanged();
      const digest = Buffer.concat(digests).toString('hex');
      files.push({ path, digest });
      if (!terminal.json) terminal.printResult(undefined, () => [checksumLine(digest, path)]);
    } catch (error) {
      if (!isFailure(error)) throw error;
      files.push({ path, error: toFailure(error) });
      terminal.complain(error);
      process.exitCode = ExitCode.refused;
    }
  }
  terminal.printResult({ algorithm: algorithm.name, files }, () => []);
}

/** As sha256sum writes it: a line that starts with a backslash has an escaped name. */
function checksumLine(digest: string, path: string): string {
  const escaped = path.replace(/[\\\n\r]/g, (character) => ESCAPES[character] ?? character);
  return `${escaped === path ? '' : '\\'}${digest}  ${escaped}`;
}
