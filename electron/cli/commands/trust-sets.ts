// `trust enable`, `disable`, `status` and `update`, and the update that `verify` starts when one is due.
import { Argument, type Command } from 'commander';
import type { Progress } from '../../api/command.ts';
import type { Input } from '../../api/contract.ts';
import { isFailure } from '../../api/errors.ts';
import { notice } from '../../api/messages/index.ts';
import { TRUST_SETS, type TrustSet, type TrustSetStatus, type TrustSetUpdate } from '../../api/trust-sets.ts';
import { confirm } from '../confirmation.ts';
import { collect } from '../option-values.ts';
import { exitCodeOf, worstExitCode, type Terminal } from '../terminal.ts';

export function registerTrustSets(trust: Command, terminal: Terminal): void {
  const named = (name: string): Argument => new Argument(name).choices(TRUST_SETS);
  const print = (sets: TrustSetStatus[]): void =>
    terminal.printResult({ sets }, () => sets.flatMap((status) => describe(status, terminal)));

  trust
    .command('enable')
    .description(terminal.say('help-trust-enable'))
    .addArgument(named('<SET>'))
    .option('--fingerprint <SHA256>', terminal.say('help-trust-compared'), collect)
    .action(async (set: TrustSet, { fingerprint = [] }: { fingerprint?: string[] }) =>
      print([await enable(set, fingerprint, terminal)]),
    );
  trust
    .command('disable')
    .description(terminal.say('help-trust-disable'))
    .addArgument(named('<SET>'))
    .action(async (set: TrustSet) => print([await terminal.call('trust.switch', { set, enabled: false })]));
  trust
    .command('status')
    .description(terminal.say('help-trust-status'))
    .action(async () => print(await terminal.call('trust.sets', {})));
  trust
    .command('update')
    .description(terminal.say('help-trust-update'))
    .addArgument(named('[SET]'))
    .option('--from <FOLDER>', terminal.say('help-trust-from'))
    .action(async (set: TrustSet | undefined, { from }: { from?: string }) => {
      const updates = await update({ set, from: terminal.optionalFile(from) }, terminal);
      print(updates);
      process.exitCode = worstExitCode(
        updates.flatMap(({ failures }) => failures.map(({ error }) => exitCodeOf(error))),
      );
    });
}

/** A failure is told, and the verification goes on with what is held. */
export async function updateDueSets(terminal: Terminal): Promise<void> {
  const { trustRussia, trustEu, offline } = await terminal.call('settings.get', {});
  if (offline || !(trustRussia || trustEu)) return;
  await update({ onlyDue: true }, terminal).catch((error: unknown) => {
    if (!isFailure(error) || error.code === 'cancelled') throw error;
    terminal.complain(error);
  });
}

async function enable(set: TrustSet, compared: string[], terminal: Terminal): Promise<TrustSetStatus> {
  const confirmed = compared.map((text) => text.replace(/[:\s]/g, '').toLowerCase());
  let status = await terminal.call('trust.switch', { set, enabled: true, confirmed });
  for (const { year, fingerprint } of process.stdin.isTTY && compared.length === 0
    ? status.unconfirmed
    : []) {
    terminal.inform([terminal.say('head-root-compare', { year: String(year) }), `  ${fingerprint}`]);
    try {
      await confirm(terminal.say('prompt-head-root'), {});
      status = await terminal.call('trust.switch', { set, enabled: true, confirmed: [fingerprint] });
    } catch (error) {
      if (!isFailure(error, 'cancelled')) throw error;
    }
  }
  return status;
}

async function update(input: Input<'trust.update'>, terminal: Terminal): Promise<TrustSetUpdate[]> {
  function onEvent({ done, total }: Progress): void {
    if (done === 0 || (!input.from && process.stderr.isTTY))
      terminal.inform([terminal.say('trust-updating', { number: done + 1, total })]);
  }
  const updates = await terminal.call('trust.update', input, { onEvent });
  for (const { failures, remarks } of updates) {
    for (const { name, error } of failures) terminal.complain(error, name);
    for (const remark of remarks) terminal.complain(remark);
  }
  return updates;
}

function describe(status: TrustSetStatus, terminal: Terminal): string[] {
  const { set, enabled, certificates: count, updatedAt, unconfirmed, warnings } = status;
  const heading = terminal.say(enabled ? 'trust-set-on' : 'trust-set-off', {
    name: notice(`trust-set-${set}`),
  });
  const details = [
    count > 0 && updatedAt ? notice('trust-set-held', { count, time: updatedAt }) : notice('trust-set-empty'),
    notice(`trust-set-${set}-limits`),
    ...unconfirmed.map(({ year, fingerprint }) =>
      notice('head-root-unconfirmed', { year: String(year), fingerprint }),
    ),
    ...warnings,
  ];
  return [heading, ...(enabled ? details.map((one) => `   ${terminal.translate(one)}`) : [])];
}
