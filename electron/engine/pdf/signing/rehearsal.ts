// Builds a signature's update without a key, and judges it as the verifier would.
import type { Finding } from '../../../api/report.ts';
import { analyseChanges } from '../changes/analysis.ts';
import type { PdfDocument } from '../document.ts';
import { readSignatures } from '../signatures.ts';
import type { SignaturePlan } from './plan.ts';
import { appendSignature, type SignatureDetails } from './sign.ts';

/** What the verifier would newly say against an earlier signature. */
export interface Worsening {
  field: string;
  finding: Finding;
}

const BLANK_VALUE = Buffer.alloc(1);

export async function rehearse(
  document: PdfDocument,
  plan: SignaturePlan,
  stamp?: SignatureDetails['stamp'],
): Promise<Worsening[]> {
  if (plan.earlier.length === 0) return [];
  const details = { time: new Date(0), description: plan.fieldName, stamp };
  const signer = { size: BLANK_VALUE.length, signValue: () => Promise.resolve(BLANK_VALUE) };
  const signed = document.reopen(await appendSignature(document, plan, details, signer));
  const known = new Set((await remarksOn(document)).map((remark) => JSON.stringify(remark)));
  return (await remarksOn(signed)).filter((remark) => !known.has(JSON.stringify(remark)));
}

async function remarksOn(document: PdfDocument): Promise<Worsening[]> {
  const remarks: Worsening[] = [];
  for (const signature of readSignatures(document)) {
    for (const finding of await analyseChanges(document, signature)) {
      if (finding.severity !== 'info') remarks.push({ field: signature.field, finding });
    }
  }
  return remarks;
}
