// What a signature's references come to together: its integrity, and its scope.
import type { ScopeEntry } from '../../../api/report.ts';
import { combine, type Integrity } from '../../validation/integrity.ts';
import { topsOf } from '../../xml/node-set.ts';
import { elementsOf, isNamed, pathOf, type XmlParent } from '../../xml/tree.ts';
import { DSIG, WS_SECURITY, XADES } from './namespaces.ts';
import type { CheckedReference } from './references.ts';

/** Findings of one code. The scope still shows each part. */
const MAX_FINDINGS_ALIKE = 10;
const MAX_PATHS_OF_REFERENCE = 100;
const OWN_ELEMENTS = ['KeyInfo', 'Manifest', 'SignatureProperties', 'SignatureProperty'];

export function combineReferences(references: CheckedReference[]): Integrity {
  const { intact } = combine(
    ...[...new Set(references.map((one) => one.intact))].map((one) => ({ intact: one, findings: [] })),
  );
  const distinct = new Map(
    references.flatMap(({ findings }) => findings).map((one) => [JSON.stringify(one), one]),
  );
  const alike = Map.groupBy(distinct.values(), ({ code }) => code);
  return {
    intact,
    findings: [...alike.values()].flatMap((findings) => findings.slice(0, MAX_FINDINGS_ALIKE)),
  };
}

/** The files and elements that are signed, without the signature's own properties. */
export function scopeOf(references: CheckedReference[]): ScopeEntry[] {
  const entries = references.flatMap(({ name, intact, isExternal, selection }) => {
    if (isExternal || !selection) return { name, intact };
    const tops = topsOf(selection).filter((top) => !isSignatureMarkup(top));
    return (tops.length > MAX_PATHS_OF_REFERENCE ? [name] : tops.map(pathOf)).map((path) => ({
      name: path,
      intact,
    }));
  });
  return [...Map.groupBy(entries, ({ name }) => name)].map(([name, alike]) => ({
    name,
    intact: alike.some(({ intact }) => intact === false)
      ? false
      : alike.every(({ intact }) => intact) || null,
  }));
}

export function isSignatureMarkup(node: XmlParent): boolean {
  if (node.kind === 'document') return false;
  if (isNamed(node, XADES) || isNamed(node, WS_SECURITY, 'BinarySecurityToken')) return true;
  if (!isNamed(node, DSIG, 'Object')) return isNamed(node, DSIG) && OWN_ELEMENTS.includes(node.localName);
  const inside = elementsOf(node);
  return inside.length > 0 && inside.every(isSignatureMarkup);
}
