import type { Command } from 'commander';
import type { Input, Result } from '../../api/contract.ts';
import { failure, isFailure } from '../../api/errors.ts';
import type { Report } from '../../api/report.ts';
import { addCriteriaOptions, readCriteria, type CriteriaOptions } from '../criteria-options.ts';
import { addPinOptions, readKeyRef, readKeyUse, type PinOptions } from '../key-option.ts';
import { askForPdfPassword } from '../secrets.ts';
import { worstExitCode, type Terminal } from '../terminal.ts';
import { describeFile, exitCodeOfReport } from '../verdict-text.ts';
import { updateDueSets } from './trust-sets.ts';

interface Options extends CriteriaOptions, PinOptions {
  content?: string;
  report?: string;
  force?: boolean;
  key?: string;
}

type Request = Input<'verify.run'>;

export function registerVerify(program: Command, terminal: Terminal): void {
  const command = program
    .command('verify')
    .description(terminal.say('help-verify'))
    .argument('<PATH...>')
    .option('--content <FILE>', terminal.say('help-verify-content'));
  addCriteriaOptions(command, terminal)
    .option('--report <FILE>', terminal.say('help-verify-report'))
    .option('--force', terminal.say('help-verify-force'))
    .option('--key <KEY>', terminal.say('help-verify-key'));
  addPinOptions(command, terminal).action((paths: string[], options: Options) =>
    verify(paths, options, terminal),
  );
}

async function verify(paths: string[], options: Options, terminal: Terminal): Promise<void> {
  if (options.key !== undefined && options.report === undefined) throw failure('report-signed-only-pdf');
  const request = {
    ...readCriteria(options, terminal),
    files: paths.map(terminal.file),
    content: terminal.optionalFile(options.content),
    pdfPassword: terminal.pdfPassword,
  };
  if (!options.offline) await updateDueSets(terminal);
  const report =
    options.report === undefined
      ? await verifyOnly(request, terminal)
      : await verifyAndReport(request, options.report, options, terminal);
  terminal.printResult(report, () => report.files.flatMap((file) => describeFile(file, terminal)));
  process.exitCode = worstExitCode(report.files.map(exitCodeOfReport));
}

async function verifyOnly(request: Request, terminal: Terminal): Promise<Report> {
  const report = await terminal.call('verify.run', request);
  if (report.files.length === 0) throw failure('nothing-to-verify');
  const pdfPassword = await askForPassword(report, terminal);
  return pdfPassword === undefined ? report : terminal.call('verify.run', { ...request, pdfPassword });
}

async function verifyAndReport(
  request: Request,
  path: string,
  options: Options,
  terminal: Terminal,
): Promise<Report> {
  const keyOptions =
    options.key === undefined ? undefined : { ...options, key: options.key, cert: undefined };
  const order = { ...request, out: terminal.file(path), replace: options.force };
  const key = keyOptions && (await readKeyRef(terminal, keyOptions));
  await terminal.call('report.check', { ...order, signer: key && { key } });

  const signer = keyOptions && (await readKeyUse(terminal, keyOptions));
  let written = await writeReport({ ...order, signer }, terminal);
  const pdfPassword = await askForPassword(written.report, terminal);
  if (pdfPassword !== undefined)
    written = await writeReport({ ...order, signer, pdfPassword, replace: true }, terminal);

  for (const warning of written.warnings) terminal.complain(warning);
  terminal.inform([terminal.say('report-written', { path })]);
  return written.report;
}

/** Here `--cert` may be given many times, so a key that has no certificate is tried with each. */
async function writeReport(order: Input<'report.run'>, terminal: Terminal): Promise<Result<'report.run'>> {
  const untried = [...(order.certificates ?? [])];
  for (let { signer } = order; ;) {
    try {
      return await terminal.call('report.run', { ...order, signer });
    } catch (error) {
      const certificate = untried.pop();
      if (!signer || !certificate || !isFailure(error, 'key-uncertified', 'certificate-not-of-key'))
        throw error;
      signer = { ...signer, key: { ...signer.key, certificate } };
    }
  }
}

/** Only when one file was checked: a folder's PDFs would each have their own. */
async function askForPassword({ files }: Report, terminal: Terminal): Promise<string | undefined> {
  return files.length === 1 ? askForPdfPassword(terminal, files) : undefined;
}
