// Reports on signed XML and containers, as lines that are easy to compare.
import { allSignatures, type FileReport } from '../../../electron/api/report.ts';
import { inboxForFile } from '../../support/inbox.ts';
import { xmlsecSign, type Files } from '../../support/xml.ts';

const ROUTINE = ['time-claimed', 'revocation-not-checked'];

/** The verdict, and then the codes of the error and of all but the routine findings. */
export function gist(report: Pick<FileReport, 'verdict' | 'error' | 'signatures' | 'inner'>) {
  const codes = allSignatures(report).flatMap(({ findings }) => findings.map(({ code }) => code));
  const said = new Set([report.error?.code ?? [], codes.filter((code) => !ROUTINE.includes(code))].flat());
  return [report.verdict, ...said].join(' ');
}

export function xmlDesk() {
  const inbox = inboxForFile();
  const reportOn = async (content: string | Buffer, name = 'a.xml') =>
    (await inbox.reportsOn({ [name]: content }))[0]!;
  return {
    ...inbox,
    reportOn,
    gistOf: async (content: string | Buffer, name?: string) => gist(await reportOn(content, name)),
    signXml: (template: string, files?: Files) => xmlsecSign(template, inbox.pki.signer, files),
  };
}
