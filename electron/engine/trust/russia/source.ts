// The Russian set as a source of trust: the head roots are its anchors, and all else that it holds is untrusted.
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { isSelfIssued, ownerName, type Certificate } from '../../pki/certificate.ts';
import { attributeValue } from '../../pki/name.ts';
import type { JudgedPath, TrustSource } from '../../pki/path/trust-source.ts';
import { HeldSet } from '../sets/held.ts';
import { readSetLog } from '../sets/log.ts';
import { HEAD_ROOTS, MINISTRY, type HeadRoot } from './head-roots.ts';

export function heldRussianSet(home: string): HeldSet<{ certificates: number }, null> {
  return new HeldSet(home, 'russia');
}

export function headRootOf(certificate: Certificate): HeadRoot | undefined {
  return HEAD_ROOTS.find(({ fingerprint }) => fingerprint === certificate.fingerprint);
}

export function unconfirmedRoots(home: string): HeadRoot[] {
  const { confirmedRoots } = readSetLog(home);
  return HEAD_ROOTS.filter((root) => root.needsComparing && !confirmedRoots.includes(root.fingerprint));
}

export function openRussianSet(home: string): TrustSource {
  const held = heldRussianSet(home);
  const unconfirmed = unconfirmedRoots(home);
  function counted(certificate: Certificate): HeadRoot | undefined {
    const root = headRootOf(certificate);
    return root && !unconfirmed.includes(root) ? root : undefined;
  }
  return {
    anchors: () => [],
    intermediates: (query) => held.find(query).map(({ certificate }) => certificate),
    recognise: (certificate) => (counted(certificate) ? [{ certificate, source: 'russia' }] : []),
    assess(path) {
      if (path.sources.length === 0) {
        const root = headRootOf(path.top);
        if (root && !counted(path.top))
          return {
            findings: [
              finding('head-root-unconfirmed', { year: String(root.year), fingerprint: root.fingerprint }),
            ],
          };
        return { findings: advise(path, finding('russian-set-incomplete')) };
      }
      const root = counted(path.top);
      if (!root) return { findings: [] };
      return {
        listed: { list: 'russia', root: root.year, accreditation: 'unchecked' },
        findings: [finding('listed-russia', { year: String(root.year) })],
      };
    },
  };
}

/** While the set is off, this only says when it might help. */
export const RUSSIAN_SET_OFF: TrustSource = {
  anchors: () => [],
  intermediates: () => [],
  assess: (path) => ({ findings: path.sources.length === 0 ? advise(path, finding('russian-set-off')) : [] }),
};

function advise({ top }: JudgedPath, advice: Finding): Finding[] {
  if (headRootOf(top)) return [advice];
  // Every qualified certificate names its issuer's signing tools (RFC 9215 §5.4).
  if (!isSelfIssued(top)) return top.extensions.issuerSignTool ? [advice] : [];
  const isNamesake = attributeValue(top.subject, 'OGRN') === MINISTRY.ogrn;
  return isNamesake ? [finding('head-root-namesake', { name: ownerName(top) })] : [];
}
