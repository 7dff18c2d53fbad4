// The options that say what a signature is judged against.
import { Option, type Command } from 'commander';
import type { Criteria } from '../api/commands/verify.ts';
import { collect, readMoment } from './option-values.ts';
import type { Terminal } from './terminal.ts';

export interface CriteriaOptions {
  cert?: string[];
  trust?: string[];
  crl?: string[];
  at?: string;
  revocation?: Criteria['revocation'];
  offline?: boolean;
}

/** Adds those that are named, or all. */
export function addCriteriaOptions(
  command: Command,
  terminal: Terminal,
  only?: (keyof CriteriaOptions)[],
): Command {
  const options: Record<keyof CriteriaOptions, Option> = {
    cert: new Option('--cert <FILE>', terminal.say('help-verify-cert')).argParser(collect),
    trust: new Option('--trust <FILE>', terminal.say('help-verify-trust')).argParser(collect),
    crl: new Option('--crl <FILE>', terminal.say('help-verify-crl')).argParser(collect),
    at: new Option('--at <TIME>', terminal.say('help-verify-at')).argParser((text) =>
      readMoment(text, terminal),
    ),
    revocation: new Option('--revocation <MODE>', terminal.say('help-verify-revocation')).choices([
      'try',
      'require',
      'off',
    ]),
    offline: new Option('--offline', terminal.say('help-verify-offline')),
  };
  for (const option of only?.map((name) => options[name]) ?? Object.values(options))
    command.addOption(option);
  return command;
}

export function readCriteria(options: CriteriaOptions, { file }: Terminal): Criteria {
  const { cert = [], trust = [], crl = [], at, revocation, offline } = options;
  return {
    certificates: cert.map(file),
    trust: trust.map(file),
    crls: crl.map(file),
    at,
    revocation,
    offline,
  };
}
