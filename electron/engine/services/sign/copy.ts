// A copy for printing of a PDF whose signatures are in files beside it.
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure, PechatError } from '../../../api/errors.ts';
import { notice, translate } from '../../../api/messages/index.ts';
import type { FileReport, SignatureReport } from '../../../api/report.ts';
import type { StampMaker } from '../../formats/signing.ts';
import { checkDestination, writeFile } from '../../io/output.ts';
import { fleetingChunks, openFile } from '../../io/source.ts';
import { openPdf } from '../../pdf/document.ts';
import { stampedCopy } from '../../pdf/printable-copy.ts';
import type { Stamp } from '../../pdf/drawing/stamp.ts';
import type { Context } from '../context.ts';
import { verifyFiles } from '../verify/run.ts';
import { loadTemplate } from './stamp.ts';

type Request = CheckedInput<'sign.copy'>;

export async function makePrintableCopy(request: Request, context: Context): Promise<Result<'sign.copy'>> {
  const { files, language, signal } = context;
  using source = openFile(files.pathOf(request.file));
  const path = request.out ? files.pathOf(request.out) : `${source.path.replace(/\.pdf$/i, '')}.copy.pdf`;
  const destination = {
    path,
    replace: request.replace,
    inputs: [source.path, ...request.signatures.map(files.pathOf)],
  };
  checkDestination(destination);
  const document = openPdf(source, { password: request.pdfPassword });
  if (document.security?.may.print === false) throw failure('pdf-permission-printing');

  const makeStamp = await loadTemplate(request, context);
  const stamps = (await detachedSignatures(request, context)).map((report) =>
    stampFor(report, makeStamp, context),
  );
  const copy = await stampedCopy(document, stamps, translate(notice('stamp-copy'), language));
  await writeFile(destination, fleetingChunks(copy, { signal }), [source]);
  return { output: files.refer(path), stamps: stamps.length };
}

async function detachedSignatures(request: Request, context: Context): Promise<SignatureReport[]> {
  const { file, signatures, trust, offline, pdfPassword } = request;
  const chosen = signatures.length > 0 ? { files: signatures, content: file } : { files: [file] };
  const criteria = { trust, offline, pdfPassword, certificates: [], crls: [], include: [] };
  const report = await verifyFiles({ ...chosen, ...criteria }, context);
  const found = report.files.filter(({ format }) => format !== 'pdf').flatMap(soundSignatures);
  if (found.length === 0) throw failure('sign-copy-unsigned');
  return found;
}

/** A stamp on paper cannot be checked, so none is printed for a signature that is not this document's. */
function soundSignatures({ file, error, attached, signatures }: FileReport): SignatureReport[] {
  if (error) throw new PechatError(error);
  if (attached || signatures.some(({ intact, verdict }) => !intact || verdict === 'invalid')) {
    throw failure('sign-copy-invalid', { name: file.name });
  }
  return signatures.filter(({ kind }) => kind === 'signature');
}

function stampFor(report: SignatureReport, makeStamp: StampMaker, { language }: Context): Stamp {
  if (!report.signer) throw failure('sign-copy-unsigned');
  const time = report.provenTime ?? report.claimedTime;
  const stamp = makeStamp({ signer: report.signer, time: time === undefined ? undefined : new Date(time) });
  const doubt = { text: translate(notice('stamp-unconfirmed'), language), centred: true, alert: true };
  return report.verdict === 'valid' ? stamp : { ...stamp, lines: [...stamp.lines, doubt] };
}
