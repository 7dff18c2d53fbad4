// "Sign" and "Encrypt" from the file manager's menu, for one file or many.
import type { FileRef } from '../../electron/api/command.ts';
import type { Converted } from '../../electron/api/commands/messages.ts';
import { PechatError } from '../../electron/api/errors.ts';
import { call } from '../bridge/engine.ts';
import { ask } from '../common/dialogs.svelte.ts';
import { visibleName } from '../common/look.ts';
import { withPin } from '../common/pin.ts';
import { toastSaved } from '../common/saved.ts';
import { toastError } from '../common/toasts.svelte.ts';
import { t } from '../text/index.ts';
import { documents } from './documents.svelte.ts';
import EncryptDialog from './messages/EncryptDialog.svelte';
import BatchDialog from './signing/BatchDialog.svelte';

export async function signFiles(files: FileRef[]): Promise<void> {
  const opened = await documents.open(files);
  if (opened.length > 1) await ask(BatchDialog, { documents: opened });
  else if (opened[0]) opened[0].isToBeSigned = true;
}

/** Each result is saved beside its file. */
export async function encryptFiles(chosen: FileRef[]): Promise<void> {
  const files = (await documents.open(chosen)).map(({ file }) => file);
  const [first, another] = files;
  if (!first) return;
  const choice = await ask(EncryptDialog, {
    name: another ? t('launch-files', { count: files.length }) : visibleName(first.name),
  });
  if (!choice) return;
  const { added, ...audience } = choice;
  const results = await documents.listing.run(async (control) => {
    const encrypt = async (pin?: string): Promise<Converted[]> =>
      (await call('messages.encrypt', { ...audience, files, pin }, control)).files;
    const { onToken: token } = choice;
    return token ? withPin({ kind: 'token', token }, ({ pin }) => encrypt(pin)) : encrypt();
  });
  const outputs = results?.flatMap(({ output }) => output ?? []) ?? [];
  if (outputs[0])
    toastSaved(t('launch-encrypted', { count: outputs.length, total: files.length }), outputs[0]);
  for (const { error } of results ?? []) if (error) toastError(new PechatError(error));
  for (const file of outputs[0] ? added : []) await call('certificates.import', { file, category: 'other' });
}
