// Which screen is shown, and how files and menu commands reach it.
import { onDestroy, untrack } from 'svelte';
import type { FileRef } from '../../electron/api/command.ts';
import type { MenuCommand } from '../../electron/api/host.ts';
import { openDialogs } from '../common/dialogs.svelte.ts';

export type ScreenName = 'documents' | 'verify' | 'certificates' | 'archive' | 'settings';

export const navigation = $state<{ screen: ScreenName }>({ screen: 'documents' });

const inboxes = $state<Partial<Record<ScreenName, FileRef[]>>>({});
const commands: Record<string, (() => unknown) | undefined> = {};

/** Shows a screen and, if files are given, hands them to its `onFiles`. */
export function goTo(screen: ScreenName, files: FileRef[] = []): void {
  navigation.screen = screen;
  if (files.length > 0) inboxes[screen] = [...(inboxes[screen] ?? []), ...files];
}

/** Files that were dropped or opened go to the screen in view if it takes them, and otherwise to Documents. */
export function receive(files: FileRef[]): void {
  if (files.length > 0) goTo(navigation.screen === 'settings' ? 'documents' : navigation.screen, files);
}

export function runScreenCommand(command: MenuCommand): void {
  commands[`${navigation.screen} ${command}`]?.();
}

/** Call this and the two below while a component initialises. */
export function onFiles(screen: ScreenName, take: (files: FileRef[]) => unknown): void {
  $effect(() => {
    const files = $state.snapshot(inboxes[screen]);
    // A dialog, such as the one for a PIN, is about what is shown behind it.
    if (!files || openDialogs().length > 0) return;
    inboxes[screen] = undefined;
    untrack(() => take(files));
  });
}

/** Answers a menu command and its shortcut, such as `find`, while the screen is in view. */
export function onCommand(screen: ScreenName, command: MenuCommand, run: () => unknown): void {
  const key = `${screen} ${command}`;
  commands[key] = run;
  onDestroy(() => {
    if (commands[key] === run) commands[key] = undefined;
  });
}

/** Runs each time the screen comes into view. `show` may give a function to run when it leaves. */
export function onShown(screen: ScreenName, show: () => unknown): void {
  $effect(() => {
    const leave = navigation.screen === screen && untrack(show);
    return typeof leave === 'function' ? (leave as () => void) : undefined;
  });
}
