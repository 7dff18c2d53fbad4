import { call } from '../bridge/engine.ts';
import { saveAs } from '../bridge/files.ts';
import { ask } from '../common/dialogs.svelte.ts';
import { toast, toastError } from '../common/toasts.svelte.ts';
import { say, t } from '../text/index.ts';
import { archive } from './archive.svelte.ts';
import DisposeDialog from './DisposeDialog.svelte';
import { phrase } from './wording.ts';

export async function disposeOf(ids: string[]): Promise<void> {
  const plan = await call('archive.planDisposal', { ids }).catch(toastError);
  const result = plan && (await ask(DisposeDialog, { plan }));
  archive.changed();
  if (!result) return;
  const { act, warning } = result;
  if (archive.id && ids.includes(archive.id)) archive.id = undefined;
  toast(t('archive-dispose-done', { number: act.number }), {
    tone: 'info',
    action: { label: t('archive-act-save'), run: () => saveAct(act.number) },
  });
  if (warning) toast(say(warning), { tone: 'warn' });
}

export async function saveAct(number: number): Promise<void> {
  const name = `${phrase('act-title', { number })}.pdf`;
  await saveAs(name, (destination) => call('archive.printAct', { number, ...destination })).catch(toastError);
}
