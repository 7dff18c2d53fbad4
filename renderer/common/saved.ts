import type { FileRef } from '../../electron/api/command.ts';
import { isDesktop, reveal } from '../bridge/files.ts';
import { t } from '../text/index.ts';
import { toast } from './toasts.svelte.ts';

/** Tells of a file that was written. A browser has downloaded it, and has no folder to show. */
export function toastSaved(text: string, file: FileRef): void {
  toast(text, { action: isDesktop ? { label: t('show-in-folder'), run: () => reveal(file) } : undefined });
}
