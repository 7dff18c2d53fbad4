import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import type { Notice } from '../../api/catalogue.ts';
import type { FileCheck, SignedFile, SignJob, SignOptions, SignProfile } from '../../api/commands/sign.ts';
import { failure } from '../../api/errors.ts';
import type { KeyRef, KeyUse } from '../../api/key.ts';
import { addKeyOptions, readKeyRef, readKeyUse, readSecrets, type KeyOptions } from '../key-option.ts';
import { collect } from '../option-values.ts';
import { askForPdfPassword } from '../secrets.ts';
import { addSignOptions, readSignOptions, type SignFlags } from '../sign-options.ts';
import { exitCodeOf, worstExitCode, type Terminal } from '../terminal.ts';
import { readTimestampService } from '../timestamp-options.ts';

interface Flags extends SignFlags, Partial<KeyOptions> {
  profile?: string;
  power?: string[];
  out?: string;
  force?: boolean;
}

export function registerSign(program: Command, terminal: Terminal): void {
  const sign = program.command('sign').description(terminal.say('help-sign')).argument('<FILE...>');
  addSignOptions(addOptionalKey(sign, terminal), terminal)
    .option('--profile <NAME>', terminal.say('help-sign-profile'))
    .option('--power <FILE|NUMBER>', terminal.say('help-sign-power'), collect)
    .addOption(new Option('--out <FILE>', terminal.say('help-sign-out')).conflicts('outDir'))
    .option('--force', terminal.say('help-force'))
    .action((paths: string[], flags: Flags) => signFiles(terminal, paths, flags));
}

/** A profile can give the key. */
function addOptionalKey(command: Command, terminal: Terminal): Command {
  addKeyOptions(command, terminal)
    .options.find(({ long }) => long === '--key')
    ?.makeOptionMandatory(false);
  return command;
}

async function signFiles(terminal: Terminal, paths: string[], flags: Flags): Promise<void> {
  const { name, key: savedKey, ...saved } = await findProfile(terminal, flags.profile);
  const key = flags.key === undefined ? savedKey : await readKeyRef(terminal, { ...flags, key: flags.key });
  if (!key) throw failure('sign-key-needed');
  const job: SignJob = {
    ...saved,
    ...readSignOptions(terminal, flags),
    ...(flags.out === undefined ? {} : { out: terminal.file(flags.out), outDir: undefined }),
    files: paths.map(terminal.file),
    powers: flags.power?.map((given) => (existsSync(given) ? terminal.file(given) : given)),
    replace: flags.force,
    adapt: flags.profile !== undefined && !namesLayout(readSignOptions(terminal, flags)),
    tsaPassword: readTimestampService(flags, terminal).tsaPassword,
    pdfPassword: terminal.pdfPassword,
  };

  let check = await terminal.call('sign.check', { ...job, key });
  const pdfPassword = await askForPdfPassword(terminal, check.files);
  if (pdfPassword !== undefined) {
    job.pdfPassword = pdfPassword;
    check = await terminal.call('sign.check', { ...job, key });
  }
  const tell = onceEach(terminal);
  for (const warning of check.warnings) tell(warning);
  for (const { file, warnings, error } of check.files) {
    for (const remark of error ? [error] : warnings) tell(remark, terminal.pathOf(file));
  }

  const { files: results, warnings } = check.files.some(({ error }) => !error)
    ? await terminal.call('sign.run', { ...job, ...(await unlock(terminal, key, flags)) })
    : { files: check.files.map(asFailed), warnings: check.warnings };
  const files = withWarningsOf(check.files, results);
  for (const warning of warnings) tell(warning);
  for (const { file, warnings, error } of files) {
    for (const remark of error ? [error] : warnings) tell(remark, terminal.pathOf(file));
  }
  terminal.printResult({ files, warnings }, () =>
    files.flatMap(({ output }) =>
      output ? terminal.say('sign-done', { path: terminal.pathOf(output) }) : [],
    ),
  );
  process.exitCode = worstExitCode(files.flatMap(({ error }) => (error ? exitCodeOf(error) : [])));
}

/** Only the check looks at earlier signatures, and a program that reads the JSON must hear of them too. */
function withWarningsOf(checks: FileCheck[], results: SignedFile[]): SignedFile[] {
  const foreseen = new Map(checks.map(({ file, warnings }) => [file.handle, warnings]));
  return results.map((result) => {
    const all = [...result.warnings, ...(result.error ? [] : (foreseen.get(result.file.handle) ?? []))];
    return { ...result, warnings: [...new Map(all.map((one) => [JSON.stringify(one), one])).values()] };
  });
}

/** What is asked for by a flag is done as asked or refused, and never adapted. */
function namesLayout({ format, stamp, field, certify, lock }: SignOptions): boolean {
  return [format, stamp, field, certify, lock].some((option) => option !== undefined);
}

async function unlock(terminal: Terminal, key: KeyRef, flags: Flags): Promise<KeyUse> {
  if (flags.key !== undefined) return readKeyUse(terminal, { ...flags, key: flags.key });
  return { key, ...(await readSecrets(terminal, key, flags)), hashOnToken: flags.hashOnToken };
}

function asFailed({ file, error, warnings }: FileCheck): SignedFile {
  return { file, status: 'failed', error, warnings };
}

/** The check and the signing find the same things. */
function onceEach(terminal: Terminal): (notice: Notice, about?: string) => void {
  const told = new Set<string>();
  return (notice, about) => {
    const key = JSON.stringify([about, notice.code, notice.params]);
    if (!told.has(key)) terminal.complain(notice, about);
    told.add(key);
  };
}

async function findProfile(terminal: Terminal, name: string | undefined): Promise<Partial<SignProfile>> {
  if (name === undefined) return {};
  const profile = (await terminal.call('sign.profiles', {})).find((one) => one.name === name);
  if (!profile) throw failure('sign-profile-unknown', { name });
  return profile;
}
