// The sets of authorities: which are on, what is held of each, and their updates.
import type { Progress } from '../../../api/command.ts';
import type { Settings } from '../../../api/commands/settings.ts';
import type { CheckedInput } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import {
  SET_SWITCHES,
  TRUST_SETS,
  type TrustSet,
  type TrustSetStatus,
  type TrustSetUpdate,
} from '../../../api/trust-sets.ts';
import { readPolicy } from '../../io/policy.ts';
import { heldEuSet, overdueLists } from '../../trust/eu/source.ts';
import { HEAD_ROOTS } from '../../trust/russia/head-roots.ts';
import { heldRussianSet, unconfirmedRoots } from '../../trust/russia/source.ts';
import { changeSetLog, readSetLog } from '../../trust/sets/log.ts';
import type { Context } from '../context.ts';
import { changeSettings, readSettings } from '../settings/store.ts';

const UPDATE_INTERVAL_MS = 24 * 60 * 60 * 1000;

const UPDATERS = {
  russia: () => import('../../trust/russia/update.ts'),
  eu: () => import('../../trust/eu/update.ts'),
};

/** None counts while the policy locks the roots. */
export function enabledSets(settings: Settings): TrustSet[] {
  const chosen = TRUST_SETS.filter((set) => settings[SET_SWITCHES[set]]);
  return chosen.length > 0 && readPolicy().lock.includes('roots') ? [] : chosen;
}

export function describeSet(set: TrustSet, { home, now }: Context): TrustSetStatus {
  const enabled = enabledSets(readSettings(home)).includes(set);
  const status = { set, enabled, updatedAt: readSetLog(home).updates[set]?.updatedAt };
  if (set === 'russia') {
    const certificates = heldRussianSet(home).summary()?.certificates ?? 0;
    const unconfirmed = unconfirmedRoots(home).map(({ year, fingerprint }) => ({ year, fingerprint }));
    return { ...status, certificates, unconfirmed, warnings: [] };
  }
  const summary = heldEuSet(home).summary();
  const missing = summary?.countries.filter((country) => !summary.editions[country]) ?? [];
  const warnings = [
    ...overdueLists(summary, now()).map(({ code, params }) => ({ code, params })),
    ...(missing.length > 0 ? [notice('lists-not-held', { countries: missing.join(', ') })] : []),
  ];
  return { ...status, certificates: summary?.certificates ?? 0, unconfirmed: [], warnings };
}

export async function switchSet(
  { set, enabled, confirmed }: CheckedInput<'trust.switch'>,
  context: Context,
): Promise<TrustSetStatus> {
  const known = set === 'russia' ? HEAD_ROOTS.map(({ fingerprint }) => fingerprint) : [];
  const stranger = confirmed.find((fingerprint) => !known.includes(fingerprint));
  if (stranger !== undefined) throw failure('head-root-unknown', { fingerprint: stranger });
  await changeSettings(context.home, { [SET_SWITCHES[set]]: enabled });
  if (confirmed.length > 0)
    await changeSetLog(context.home, ({ confirmedRoots }) => ({
      confirmedRoots: [...new Set([...confirmedRoots, ...confirmed])],
    }));
  return describeSet(set, context);
}

export async function updateSets(
  input: CheckedInput<'trust.update'>,
  context: Context,
  onProgress: (progress: Progress) => void,
): Promise<TrustSetUpdate[]> {
  const { home, signal } = context;
  const settings = readSettings(home);
  const folder = input.from && context.files.pathOf(input.from);
  let sets = input.set ? [input.set] : enabledSets(settings);
  if (input.onlyDue) sets = settings.offline ? [] : sets.filter((set) => isDue(set, context));
  else if (sets.length === 0) throw failure('trust-sets-off');
  else if (settings.offline && folder === undefined) throw failure('trust-update-offline');

  const updates: TrustSetUpdate[] = [];
  for (const set of sets) {
    const triedAt = context.now().toISOString();
    const note = (more: object): Promise<unknown> =>
      changeSetLog(home, (log) => ({
        updates: { ...log.updates, [set]: { ...log.updates[set], triedAt, ...more } },
      }));
    // Noted first, so that a server that is down delays one verification a day, and not each.
    if (folder === undefined) await note({});
    const { update } = await UPDATERS[set]();
    const { isUpdated, ...outcome } = await update({
      home,
      folder,
      route: { proxy: settings.proxy, signal },
      onProgress,
    });
    if (isUpdated) await note({ updatedAt: triedAt, fromFolder: folder !== undefined });
    updates.push({ ...describeSet(set, context), ...outcome });
  }
  return updates;
}

/** A computer that gets its lists from a folder has no network to ask. */
function isDue(set: TrustSet, { home, now }: Context): boolean {
  const last = readSetLog(home).updates[set];
  return (
    !last || (!last.fromFolder && Math.abs(now().getTime() - Date.parse(last.triedAt)) >= UPDATE_INTERVAL_MS)
  );
}
