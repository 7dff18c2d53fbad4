import { archive } from '../archive/archive.svelte.ts';
import { noteCriteriaChange } from '../common/criteria.ts';
import { identities } from '../common/identities.svelte.ts';
import { loadPreferences } from '../common/preferences.svelte.ts';
import { recall } from '../common/workspace.svelte.ts';

/** After a restore or a repair, nothing that the window has read of the data folder may be true any more. */
export async function reloadData(): Promise<void> {
  archive.id = undefined;
  archive.changed();
  await Promise.all([loadPreferences(), recall(), identities.refresh()]);
  noteCriteriaChange();
}
