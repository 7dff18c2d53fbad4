// Findings on a file that is made of parts.
import { finding } from '../../api/findings.ts';
import type { Finding } from '../../api/report.ts';
import { listed } from '../../api/wording.ts';

export function unsignedPartsFindings(names: string[]): Finding[] {
  return names.length > 0 ? [finding('unsigned-parts', { names: listed(names) })] : [];
}
