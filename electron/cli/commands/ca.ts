import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import type { IssuedCertificate, OfficeAuthority } from '../../api/commands/ca.ts';
import { notice } from '../../api/messages/index.ts';
import { REVOCATION_REASONS, type RevocationReason } from '../../api/revocation.ts';
import { columns } from '../columns.ts';
import {
  addPinOptions,
  optionalTokenRef,
  readNewKeyPin,
  readSecrets,
  type PinOptions,
} from '../key-option.ts';
import { countReader } from '../option-values.ts';
import { addOutputOptions, printObject, readOutput, type OutputOptions } from '../pem-output.ts';
import { parseSubject } from '../subject.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends PinOptions, OutputOptions {
  ca?: string;
  days?: number;
}

interface InitOptions extends Options {
  subject: string;
  algorithm?: string;
  parameterSet?: string;
  crlUrl?: string;
  trust?: boolean;
  token?: string;
}

export function registerCa(program: Command, terminal: Terminal): void {
  const group = program.command('ca').description(terminal.say('help-ca'));
  const caOption = new Option('--ca <NAME>', terminal.say('help-ca-which'));
  const signingVerb = (name: 'init' | 'issue' | 'crl'): Command => {
    const command = group.command(name).description(terminal.say(`help-ca-${name}`));
    return addOutputOptions(addPinOptions(command, terminal), terminal).option(
      '--days <N>',
      terminal.say('help-ca-days'),
      countReader(terminal),
    );
  };

  async function signingInput(options: Options): Promise<object> {
    const { key, certificate } = await terminal.call('ca.show', { authority: options.ca });
    const secrets = await readSecrets(terminal, key, options);
    return {
      authority: certificate.fingerprint,
      days: options.days,
      ...readOutput(terminal, options),
      ...secrets,
    };
  }

  signingVerb('init')
    .requiredOption('--subject <TEXT>', terminal.say('help-cert-subject'))
    .option('--algorithm <NAME>', terminal.say('help-key-algorithm'))
    .option('--parameter-set <NAME>', terminal.say('help-key-parameter-set'))
    .option('--crl-url <URL>', terminal.say('help-ca-crl-url'))
    .option('--trust', terminal.say('help-ca-trust'))
    .option('--token <URI>', terminal.say('help-token-uri'))
    .action(async (options: InitOptions) => {
      const { algorithm, parameterSet, days, crlUrl, trust } = options;
      const input = { subject: parseSubject(options.subject), algorithm, parameterSet, days, crlUrl, trust };
      const token = optionalTokenRef(terminal, options.token);
      const pin = await readNewKeyPin(terminal, token, options);
      const authority = await terminal.call('ca.init', {
        ...input,
        ...readOutput(terminal, options),
        token,
        pin,
      });
      terminal.printResult(authority, () => describe(terminal, authority));
    });

  group
    .command('list')
    .description(terminal.say('help-ca-list'))
    .action(async () => {
      const result = await terminal.call('ca.list', {});
      terminal.printResult(result, () =>
        result.authorities.flatMap((authority) => describe(terminal, authority)),
      );
      for (const problem of result.authorities.flatMap(({ problems }) => problems))
        terminal.complain(problem);
    });

  signingVerb('issue')
    .argument('<REQUEST>')
    .addOption(caOption)
    .action(async (path: string, options: Options) => {
      const request = terminal.file(path);
      const { warnings } = await terminal.call('ca.readRequest', { request });
      for (const warning of warnings) terminal.complain(warning);
      const result = await terminal.call('ca.issue', { ...(await signingInput(options)), request });
      printObject(terminal, result, options, columns([issuedRow(terminal, result)]));
    });

  group
    .command('revoke <CERT>')
    .description(terminal.say('help-ca-revoke'))
    .addOption(caOption)
    .addOption(
      new Option('--reason <NAME>', terminal.say('help-ca-reason')).choices(Object.keys(REVOCATION_REASONS)),
    )
    .action(async (given: string, { ca, reason }: { ca?: string; reason?: RevocationReason }) => {
      const file = existsSync(given)
        ? await terminal.call('certificates.read', { file: terminal.file(given) })
        : undefined;
      const which = file?.certificates[0]?.fingerprint ?? given;
      const result = await terminal.call('ca.revoke', { authority: ca, which, reason });
      terminal.printResult(result, () => columns([issuedRow(terminal, result)]));
      terminal.complain(notice('ca-publish-next'));
    });

  signingVerb('crl')
    .addOption(caOption)
    .action(async (options: Options) => {
      const result = await terminal.call('ca.crl', await signingInput(options));
      const { number, revoked, nextUpdate } = result;
      printObject(terminal, result, options, [terminal.say('ca-crl-made', { number, revoked, nextUpdate })]);
      for (const problem of result.problems) terminal.complain(problem);
    });
}

function describe(terminal: Terminal, { certificate, issued }: OfficeAuthority): string[] {
  const heading = [certificate.fingerprint, certificate.key.title, certificate.name].join('  ');
  return [heading, ...columns(issued.map((one) => ['', ...issuedRow(terminal, one)]))];
}

function issuedRow(terminal: Terminal, { certificate, revoked }: IssuedCertificate): string[] {
  const state = revoked ? terminal.say('ca-revoked-on', { time: revoked.time }) : '';
  return [certificate.serialNumber, certificate.notAfter.slice(0, 10), certificate.name, state];
}
