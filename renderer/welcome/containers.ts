// Adding CryptoPro containers to the list of keys. They stay where they are.
import type { FileRef } from '../../electron/api/command.ts';
import { failure } from '../../electron/api/errors.ts';
import type { KeyView } from '../../electron/api/key.ts';
import { call } from '../bridge/engine.ts';
import { isDesktop, pickFolder } from '../bridge/files.ts';
import { identities } from '../common/identities.svelte.ts';
import { visibleName } from '../common/look.ts';
import { toast, toastError } from '../common/toasts.svelte.ts';
import { t } from '../text/index.ts';

export async function chooseContainer(): Promise<KeyView | undefined> {
  if (!isDesktop) throw failure('cryptopro-in-browser');
  const folder = await pickFolder();
  if (!folder) return undefined;
  const { keys } = await call('keys.addContainers', { files: [folder] });
  if (keys.length === 0) throw failure('cryptopro-not-container', { path: folder.name });
  return keys.find(({ certificate }) => certificate) ?? keys[0];
}

/** Adds the containers among what was dropped, and gives the rest. */
export async function takeContainers(files: FileRef[]): Promise<FileRef[]> {
  if (!isDesktop) return files;
  const { keys = [], others = [] } = (await call('keys.addContainers', { files }).catch(toastError)) ?? {};
  for (const name of new Set(keys.map(({ label }) => visibleName(label))))
    toast(t('welcome-container-added', { name }));
  if (keys.length > 0) await identities.refresh();
  return others;
}
