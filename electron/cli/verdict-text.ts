// Verification reports as text for a terminal.
import type { CertificateSummary } from '../api/certificate.ts';
import type { FileReport, InnerReport, SignatureReport } from '../api/report.ts';
import { meansDamage } from '../api/messages/index.ts';
import { identifiersOf, personAndTitle } from '../api/signer.ts';
import { listed } from '../api/wording.ts';
import { ExitCode, type Terminal } from './terminal.ts';

const MARKS = { error: '✗', warning: '!', info: '·' };

export function exitCodeOfReport({ verdict, error }: Pick<FileReport, 'verdict' | 'error'>): ExitCode {
  if (verdict === 'error') return error && meansDamage(error.code) ? ExitCode.invalid : ExitCode.refused;
  if (verdict === 'invalid') return ExitCode.invalid;
  return verdict === 'valid' ? ExitCode.done : ExitCode.indeterminate;
}

export function describeFile(report: InnerReport, terminal: Terminal, title = report.path): string[] {
  const { verdict, error, content, signatures, inner } = report;
  const details = [
    ...(error && !inner ? [terminal.translate(error)] : []),
    ...(content ? [terminal.say('line-document', { path: content.path })] : []),
    ...signatures.flatMap((signature, index) => describeSignature(signature, `${index + 1}.`, terminal)),
    ...(inner?.members ?? (inner ? [inner] : [])).flatMap((one) =>
      describeFile(one, terminal, terminal.say('line-inner', { path: one.path })),
    ),
  ];
  return [`${title}: ${terminal.say(`verdict-${verdict}`)}`, ...details.map(indent)];
}

export function describeSignature(signature: SignatureReport, label: string, terminal: Terminal): string[] {
  const { kind, signer, verdict, algorithm, findings, timestamps, countersignatures } = signature;
  const name = signer?.name ?? terminal.say('signer-unknown');
  const traits = [
    kind === 'signature' && (signature.form ?? signature.level),
    algorithm.key,
    algorithm.digest,
    signature.field,
  ];
  const heading = `${label} ${terminal.say(`line-${kind}`, { name })}: ${terminal.say(`verdict-${verdict}`)}`;
  const details = [
    ...(signer ? describePerson(signer, terminal) : []),
    traits.filter(Boolean).join(' · '),
    ...describeTimes(signature, terminal),
    signature.scope?.length
      ? terminal.say('line-scope', { names: listed(signature.scope.map((one) => one.name)) })
      : '',
    ...findings.map((finding) => `${MARKS[finding.severity]} ${terminal.translate(finding)}`),
    ...[...timestamps, ...countersignatures].flatMap((nested) => describeSignature(nested, '+', terminal)),
  ];
  return [heading, ...details.filter(Boolean).map(indent)];
}

function describePerson(signer: CertificateSummary, terminal: Terminal): string[] {
  const identifiers = identifiersOf(signer).map((one) => terminal.translate(one));
  return [personAndTitle(signer), identifiers.join(', ')];
}

function describeTimes(
  { statedTime, provenTime, claimedTime }: SignatureReport,
  terminal: Terminal,
): string[] {
  if (statedTime) return [terminal.say('line-stated-time', { time: inUtc(statedTime) })];
  if (provenTime) return [terminal.say('line-proven-time', { time: inUtc(provenTime) })];
  return claimedTime ? [terminal.say('line-claimed-time', { time: inUtc(claimedTime) })] : [];
}

function inUtc(moment: string): string {
  return `${moment.slice(0, 10)} ${moment.slice(11, 19)} UTC`;
}

function indent(line: string): string {
  return `   ${line}`;
}
