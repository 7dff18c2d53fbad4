// The roots that the administrator's policy has everyone trust.
import { readPolicy } from '../io/policy.ts';
import { distinct, type Certificate } from '../pki/certificate.ts';
import { readTrustedBundles } from './bundles.ts';
import { readAnchors } from './store.ts';

export function policyRoots(): Certificate[] {
  return readTrustedBundles(readPolicy().roots, 'certificates').certificates;
}

/** The user's own anchors stay in their store while the policy locks the roots, but do not count. */
function ownAnchors(home: string): Certificate[] {
  return readPolicy().lock.includes('roots') ? [] : readAnchors(home);
}

export function lastingAnchors(home: string): Certificate[] {
  return distinct([...policyRoots(), ...ownAnchors(home)]);
}
