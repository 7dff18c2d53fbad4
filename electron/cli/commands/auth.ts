import { text } from 'node:stream/consumers';
import type { Command } from 'commander';
import { addCriteriaOptions, readCriteria, type CriteriaOptions } from '../criteria-options.ts';
import { addKeyOptions, readKeyUse, type KeyOptions } from '../key-option.ts';
import { countReader } from '../option-values.ts';
import { addOutputOptions, printObject, readOutput, type OutputOptions } from '../pem-output.ts';
import type { Terminal } from '../terminal.ts';

interface CheckOptions extends CriteriaOptions {
  salt?: string;
}

export function registerAuth(program: Command, terminal: Terminal): void {
  const group = program.command('auth').description(terminal.say('help-auth'));
  const verb = (name: 'challenge' | 'respond' | 'check'): Command =>
    group.command(name).description(terminal.say(`help-auth-${name}`));

  verb('challenge')
    .option('--seconds <N>', terminal.say('help-auth-seconds'), countReader(terminal))
    .action(async ({ seconds }: { seconds?: number }) => {
      const challenge = await terminal.call('auth.challenge', { seconds });
      terminal.printResult(challenge, () => [challenge.salt]);
    });

  addOutputOptions(addKeyOptions(verb('respond'), terminal), terminal)
    .argument('<SALT>')
    .action(async (salt: string, options: KeyOptions & OutputOptions) => {
      const input = { salt, ...readOutput(terminal, options), ...(await readKeyUse(terminal, options)) };
      printObject(terminal, await terminal.call('auth.respond', input), options);
    });

  const check = verb('check')
    .argument('<RESPONSE>', terminal.say('help-auth-response'))
    .option('--salt <SALT>', terminal.say('help-auth-salt'));
  addCriteriaOptions(check, terminal, ['trust', 'crl', 'revocation', 'offline']).action(
    async (path: string, { salt, ...criteria }: CheckOptions) => {
      const result = await terminal.call('auth.check', {
        response: path === '-' ? await text(process.stdin) : terminal.file(path),
        salt,
        ...readCriteria(criteria, terminal),
      });
      const { name, fingerprint } = result.signer;
      terminal.printResult(result, () => [terminal.say('auth-proven', { name, fingerprint })]);
      for (const warning of result.warnings) terminal.complain(warning);
    },
  );
}
