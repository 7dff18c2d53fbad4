// The report on signed content that is itself signed.
import { worstVerdict, type InnerReport } from '../../../api/report.ts';
import { pathOf } from '../../containers/located.ts';
import type { Outcome } from './outcomes.ts';
import type { Job } from './plan.ts';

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
