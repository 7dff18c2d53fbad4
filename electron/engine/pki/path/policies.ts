// Certificate policies (RFC 5280 §6.1). As in RFC 9618, each depth has one node per policy, so the work
// cannot grow exponentially; and since only the outcome is wanted, only the latest depth is kept.
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { isSelfIssued, ownerName, type Certificate } from '../certificate.ts';
import { ANY_POLICY } from '../extensions.ts';
import type { PathOptions } from './context.ts';
import { about } from './path.ts';

interface Node {
  expected: Set<string>;
  /** The policies, in the anchor's terms, from which this one descends. */
  origins: Set<string>;
}

type Depth = Map<string, Node>;

/** How many more certificates may follow before each rule takes hold. */
interface Counters {
  explicit: number;
  mapping: number;
  any: number;
}

export interface PolicyOutcome {
  findings: Finding[];
  /** The policies for which the path is valid, and those of them that the user asked for. */
  authority: string[];
  user: string[];
  explicit: boolean;
}

/** `path` runs from the certificate under judgement up to its anchor. */
export function processPolicies(path: Certificate[], options: PathOptions): PolicyOutcome {
  const findings: Finding[] = [];
  let depth: Depth = new Map([[ANY_POLICY, nodeFor(ANY_POLICY, [ANY_POLICY])]]);
  let counters: Counters = {
    explicit: options.explicitPolicy ? 0 : Infinity,
    mapping: options.inhibitPolicyMapping ? 0 : Infinity,
    any: options.inhibitAnyPolicy ? 0 : Infinity,
  };

  for (const [index, certificate] of path.toReversed().entries()) {
    const isLast = index === path.length - 1;
    const isFree = !isLast && isSelfIssued(certificate);
    if (index > 0) {
      depth = descend(depth, certificate.extensions.certificatePolicies ?? [], counters.any > 0 || isFree);
      if (!isLast) findings.push(...applyMappings(depth, certificate, counters.mapping > 0));
    }
    counters = tighten(index === 0 || isFree ? counters : countDown(counters), certificate);
  }

  const authority = [...new Set(depth.values().flatMap(({ origins }) => origins))];
  const user = intersect(authority, options.policies ?? [ANY_POLICY]);
  const explicit = counters.explicit <= 0;
  if (explicit && user.length === 0) findings.push(finding('policy-unmet'));
  return { findings, authority, user, explicit };
}

function nodeFor(policy: string, origins: Iterable<string>): Node {
  return { expected: new Set([policy]), origins: new Set(origins) };
}

/** §6.1.3 (d) and (e). */
function descend(parents: Depth, asserted: string[], anyAllowed: boolean): Depth {
  const children: Depth = new Map();
  const named = new Set(asserted.filter((policy) => policy !== ANY_POLICY));
  const takesAll = anyAllowed && asserted.includes(ANY_POLICY);
  for (const { expected, origins } of parents.values()) {
    for (const policy of takesAll ? expected : expected.intersection(named)) {
      children.set(policy, nodeFor(policy, children.get(policy)?.origins.union(origins) ?? origins));
    }
  }
  if (parents.has(ANY_POLICY)) {
    for (const policy of named.difference(children)) children.set(policy, nodeFor(policy, [policy]));
  }
  return children;
}

/** §6.1.4 (a) and (b). */
function applyMappings(depth: Depth, certificate: Certificate, allowed: boolean): Finding[] {
  const mappings = certificate.extensions.policyMappings ?? [];
  if (mappings.some((mapping) => Object.values(mapping).includes(ANY_POLICY))) {
    return [about(certificate, finding('policy-mapping-invalid', { name: ownerName(certificate) }))];
  }
  for (const [policy, targets] of Map.groupBy(mappings, ({ issuerPolicy }) => issuerPolicy)) {
    const origins = depth.get(policy)?.origins ?? (depth.has(ANY_POLICY) ? new Set([policy]) : undefined);
    const expected = new Set(targets.map(({ subjectPolicy }) => subjectPolicy));
    if (allowed && origins) depth.set(policy, { expected, origins });
    else depth.delete(policy);
  }
  return [];
}

/** §6.1.4 (h). */
function countDown({ explicit, mapping, any }: Counters): Counters {
  return { explicit: explicit - 1, mapping: mapping - 1, any: any - 1 };
}

/** §6.1.4 (i) and (j). */
function tighten({ explicit, mapping, any }: Counters, { extensions }: Certificate): Counters {
  return {
    explicit: Math.min(explicit, extensions.policyConstraints?.requireExplicit ?? Infinity),
    mapping: Math.min(mapping, extensions.policyConstraints?.inhibitMapping ?? Infinity),
    any: Math.min(any, extensions.inhibitAnyPolicy ?? Infinity),
  };
}

/** §6.1.5 (g). */
function intersect(authority: string[], wanted: string[]): string[] {
  if (wanted.includes(ANY_POLICY)) return authority;
  return authority.includes(ANY_POLICY) ? wanted : authority.filter((policy) => wanted.includes(policy));
}
