// The report on signed content that is itself signed.
import type { Failure } from '../../../api/errors.ts';
import { worstVerdict, type InnerReport } from '../../../api/report.ts';
import { pathOf } from '../../containers/located.ts';
import type { Outcome } from './outcomes.ts';
import type { Job } from './plan.ts';

/** The content is sound as far as can be seen, or is no signature, and nothing says that there is one in it. */
const OPAQUE: Failure['code'][] = [
  'cms-encrypted',
  'office-encrypted',
  'pdf-name-only',
  'zip-damaged',
  'zip-encrypted',
  'zip-method',
];

/**
 * Such content only earns a remark. Any other error may be a broken signature, and decides the verdict.
 * `derivedName` is what is left of a message's own name, and promises nothing: `a.p7m.p7m` may be signed once.
 */
export function hidesNoSignature({ located, error, mayBeSigned }: Outcome, derivedName?: string): boolean {
  if (error?.code === 'signature-file-unknown') return pathOf(located) === derivedName;
  return !error || mayBeSigned === false || OPAQUE.includes(error.code);
}

/** The outer signature covers the documents that have none of their own, so they are left out. */
export function innerReportOf(name: string, outcomes: Map<Job, Outcome>): InnerReport | undefined {
  const members = [...outcomes.values()].filter(({ verdict }) => verdict !== 'unsigned').map(asInner);
  const verdict = worstVerdict(members.map((member) => member.verdict));
  if (members.length < 2 || !verdict) return members[0];
  const error = members.find((member) => member.verdict === verdict)?.error;
  return { path: name, format: 'other', verdict, error, signatures: [], members };
}

function asInner({ located, content, otherDocuments, mayBeSigned, ...outcome }: Outcome): InnerReport {
  return { path: pathOf(located), ...outcome, content: content && { path: pathOf(content.located) } };
}
