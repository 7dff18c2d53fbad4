// The options that name a time-stamp service.
import type { Command } from 'commander';
import type { TimestampService } from '../api/commands/extend.ts';
import type { Terminal } from './terminal.ts';

export type TimestampOptions = Omit<TimestampService, 'tsaPassword'>;

export function addTimestampOptions(command: Command, terminal: Terminal): Command {
  return command
    .option('--tsa <URL>', terminal.say('help-extend-tsa'))
    .option('--tsa-policy <OID>', terminal.say('help-extend-tsa-policy'));
}

export function readTimestampService(
  { tsa, tsaPolicy }: TimestampOptions,
  { env }: Terminal,
): TimestampService {
  return { tsa, tsaPolicy, tsaPassword: env.PECHAT_TSA_PASSWORD };
}
