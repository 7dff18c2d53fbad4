import { constants } from 'node:os';
import { CommanderError } from 'commander';
import { toFailure, type Failure } from '../api/errors.ts';
import { showDownloads } from './downloads.ts';
import { createProgram } from './program.ts';
import { ExitCode, exitCodeOf, Terminal } from './terminal.ts';
import { usageFailure } from './usage.ts';

// Leaving through `exit` lets unfinished output files be removed.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
process.stdout.on('error', () => process.exit(ExitCode.refused));

const terminal = new Terminal(process.env);
showDownloads(terminal);
void run();

async function run(): Promise<void> {
  try {
    const program = await createProgram(terminal, process.argv[2]);
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      const wrongCall = usageFailure(error);
      if (wrongCall) report(toFailure(wrongCall));
      else process.exitCode = error.exitCode === 0 ? ExitCode.done : ExitCode.refused;
    } else {
      report(toFailure(error));
    }
  } finally {
    await terminal.close();
  }
}

function report(failure: Failure): void {
  // A wrong call may stop the parsing before it has come to this option.
  terminal.json ||= process.argv.includes('--json');
  terminal.complain(failure);
  terminal.printResult({ error: failure }, () => []);
  process.exitCode = exitCodeOf(failure);
}
