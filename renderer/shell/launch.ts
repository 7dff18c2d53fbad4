// Files that the system hands over, and what its file manager's menu asked to do with them.
import type { Launch } from '../../electron/api/host.ts';
import { goTo } from './navigation.svelte.ts';

export async function obeyLaunch({ files, action }: Launch): Promise<void> {
  if (files.length === 0) return;
  if (!action || action === 'verify') return goTo(action ?? 'documents', files);
  goTo('documents');
  const { signFiles, encryptFiles } = await import('../documents/launch.ts');
  await (action === 'sign' ? signFiles(files) : encryptFiles(files));
}
