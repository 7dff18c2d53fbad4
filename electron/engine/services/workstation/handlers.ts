import type { Settings } from '../../../api/commands/settings.ts';
import { unlessFailed } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { isOnNetwork } from '../../io/network-folder.ts';
import { readPolicy } from '../../io/policy.ts';
import type { Handlers } from '../context.ts';
import { lockedSettings } from '../settings/locks.ts';

export const handlers: Handlers<'workstation'> = {
  async 'workstation.locks'() {
    const { policyRoots } = await import('../../trust/policy-roots.ts');
    const { lock, profiles } = readPolicy();
    return {
      settings: Object.keys(lockedSettings()) as (keyof Settings)[],
      lists: lock,
      profiles: profiles.map(({ name }) => name),
      roots: policyRoots().map(({ fingerprint }) => fingerprint),
    };
  },

  // A folder that cannot be reached is reported by whatever needs it.
  'workstation.warnings': (_, { home }) =>
    unlessFailed(() => isOnNetwork(home)) ? [notice('home-on-network', { path: home })] : [],
};
