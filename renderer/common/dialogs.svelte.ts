// Dialogs as functions: `await ask(SomeDialog, props)` shows one and gives what it was closed with.
import { untrack, type Component } from 'svelte';
import ConfirmDialog, { type Question } from './ConfirmDialog.svelte';
import { dismissGoodNews } from './toasts.svelte.ts';

/** The prop by which a dialog ends itself. No result means that the user declined. */
export interface Closes<Result> {
  close: (result?: Result) => void;
}

type ResultOf<Props> = Props extends Closes<infer Result> ? Result : never;

interface OpenDialog {
  component: Component<Closes<unknown>>;
  props: Closes<unknown>;
}

let open = $state.raw<OpenDialog[]>([]);

export function openDialogs(): OpenDialog[] {
  return open;
}

/** As if the user had declined each. */
export function closeDialogs(): void {
  for (const { props } of open) props.close();
}

export function ask<Props extends Closes<never>>(
  component: Component<Props>,
  props: Omit<Props, 'close'>,
): Promise<ResultOf<Props> | undefined> {
  untrack(dismissGoodNews);
  const opener = document.activeElement;
  return new Promise((resolve) => {
    function close(result: unknown): void {
      open = open.filter((other) => other !== dialog);
      resolve(result as ResultOf<Props>);
      // The opener may be disabled until the work that awaits this dialog has ended.
      setTimeout(() => {
        if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
      });
    }
    const dialog = { component, props: { ...props, close } } as unknown as OpenDialog;
    open = [...open, dialog];
  });
}

export async function confirm(question: Question): Promise<boolean> {
  return (await ask(ConfirmDialog, question)) ?? false;
}
