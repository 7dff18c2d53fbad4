import type { Command } from 'commander';
import type { TrustContents } from '../../api/commands/trust.ts';
import { failure } from '../../api/errors.ts';
import { addConfirmation, confirm, type ConfirmationOptions } from '../confirmation.ts';
import { collect } from '../option-values.ts';
import type { Terminal } from '../terminal.ts';
import { registerTrustSets } from './trust-sets.ts';

export function registerTrust(program: Command, terminal: Terminal): void {
  const trust = program.command('trust').description(terminal.say('help-trust'));
  const print = (contents: TrustContents): void =>
    terminal.printResult(contents, () => describe(contents, terminal));

  trust
    .command('list')
    .description(terminal.say('help-trust-list'))
    .action(async () => print(await terminal.call('trust.list', {})));
  addConfirmation(trust.command('add'), terminal)
    .description(terminal.say('help-trust-add'))
    .argument('<PATH...>')
    .option('--fingerprint <SHA256>', terminal.say('help-trust-fingerprint'), collect)
    .action(async (paths: string[], options: AddOptions) => print(await add(paths, options, terminal)));
  trust
    .command('remove')
    .description(terminal.say('help-trust-remove'))
    .argument('<FINGERPRINT|NAME>')
    .action(async (which: string) => print(await terminal.call('trust.remove', { which })));
  registerTrustSets(trust, terminal);
}

interface AddOptions extends ConfirmationOptions {
  fingerprint?: string[];
}

async function add(paths: string[], options: AddOptions, terminal: Terminal): Promise<TrustContents> {
  const files = paths.map(terminal.file);
  const preview = await terminal.call('trust.preview', { files });
  for (const { error } of preview.skipped) terminal.complain(error);
  const found = [...preview.certificates, ...preview.crls].map(({ fingerprint }) => fingerprint);
  if (found.length === 0) throw failure('certificate-absent');

  const named = options.fingerprint?.map((text) => text.replace(/[:\s]/g, '').toLowerCase());
  // A script has named its files, and is told the fingerprints of what was added.
  if (!named && !options.yes && process.stdin.isTTY) {
    terminal.inform(describe(preview, terminal));
    await confirm(terminal.say('prompt-trust'), options);
  }
  return terminal.call('trust.add', { files, fingerprints: named ?? found });
}

function describe({ certificates, crls }: TrustContents, terminal: Terminal): string[] {
  return [
    ...certificates.map(
      ({ fingerprint, name, notAfter }) =>
        `${fingerprint}  ${terminal.say('line-anchor', { name, notAfter })}`,
    ),
    ...crls.map(
      ({ fingerprint, issuerName, thisUpdate }) =>
        `${fingerprint}  ${terminal.say('line-crl', { name: issuerName, thisUpdate })}`,
    ),
  ];
}
