// The sets of authorities: switching them on, and keeping their lists fresh.
import type { Input } from '../../electron/api/contract.ts';
import type { TrustSet, TrustSetStatus } from '../../electron/api/trust-sets.ts';
import { call } from '../bridge/engine.ts';
import { say, t } from '../text/index.ts';
import { noteCriteriaChange, noteIfCriteriaChanged } from './criteria.ts';
import { ask } from './dialogs.svelte.ts';
import HeadRootsDialog from './HeadRootsDialog.svelte';
import { loadPreferences, preferences } from './preferences.svelte.ts';
import { Task } from './task.svelte.ts';
import { dismiss, toast, toastError, toasts } from './toasts.svelte.ts';

const DUE_CHECK_MS = 60 * 60 * 1000;

/** `problems` are those of the last update, in words. */
export const trustSets = $state<{ all: TrustSetStatus[]; problems: Partial<Record<TrustSet, string[]>> }>({
  all: [],
  problems: {},
});
export const updating = new Task();

export async function loadTrustSets(): Promise<void> {
  trustSets.all = await call('trust.sets', {});
}

/** Those switched on are updated at once, unless the user works offline. */
export async function switchSets(choices: Partial<Record<TrustSet, boolean>>): Promise<void> {
  try {
    for (const [set, enabled] of Object.entries(choices) as [TrustSet, boolean][])
      await call('trust.switch', { set, enabled });
  } finally {
    await loadPreferences();
    noteCriteriaChange();
    await loadTrustSets();
  }
  if (choices.russia) await compareHeadRoots();
  if (!Object.values(choices).includes(true)) return;
  if (!preferences.settings.offline) await updateSets({});
  else if (trustSets.all.some(({ set, certificates }) => choices[set] && certificates === 0))
    toast(t('sets-need-folder'), { tone: 'warn' });
}

export async function compareHeadRoots(): Promise<void> {
  await loadTrustSets();
  const roots = trustSets.all.flatMap(({ unconfirmed }) => unconfirmed);
  const confirmed = roots.length > 0 ? await ask(HeadRootsDialog, { roots }) : undefined;
  if (!confirmed?.length) return;
  await call('trust.switch', { set: 'russia', enabled: true, confirmed });
  noteCriteriaChange();
  await loadTrustSets();
}

export async function updateSets(input: Input<'trust.update'>): Promise<void> {
  const updates = await updating.run((control) =>
    call('trust.update', input, control).catch(toastUnlessCancelled(control.signal)),
  );
  for (const { set, failures, remarks } of updates ?? []) {
    trustSets.problems[set] = [
      ...failures.map(({ name, error }) => `${name}: ${say(error)}`),
      ...remarks.map(say),
    ];
    if (failures.length > 0)
      toast(t('sets-update-failed', { name: say({ code: `trust-set-${set}`, params: {} }) }), {
        tone: 'warn',
      });
  }
  const reminder = toasts.find(({ text }) => text === t('sets-need-folder'));
  if (reminder && updates?.some(({ certificates }) => certificates > 0)) dismiss(reminder.id);
  await noteIfCriteriaChanged();
  await loadTrustSets();
}

/** Now, and for as long as the window is open. The engine tells what is due. */
export function keepSetsFresh(): void {
  function updateDue(): void {
    const { trustRussia, trustEu, offline } = preferences.settings;
    if ((trustRussia || trustEu) && !offline && !updating.running) void updateSets({ onlyDue: true });
  }
  updateDue();
  setInterval(updateDue, DUE_CHECK_MS);
}

/** An update may have been started from anywhere, so its error has no place of its own. */
function toastUnlessCancelled(signal: AbortSignal): (error: unknown) => undefined {
  return (error) => (signal.aborted ? undefined : toastError(error));
}
