// Findings on a file that is made of parts.
import { finding } from '../../api/findings.ts';
import type { Finding } from '../../api/report.ts';

const MAX_LISTED = 10;

/** For a sentence. The report has the full list. */
export function listed(names: string[]): string {
  return [...names.slice(0, MAX_LISTED), ...(names.length > MAX_LISTED ? ['…'] : [])].join(', ');
}

export function unsignedPartsFindings(names: string[]): Finding[] {
  return names.length > 0 ? [finding('unsigned-parts', { names: listed(names) })] : [];
}
