<!-- A dialog whose one button does some work. It stays open, showing why, if the work fails. -->
<script lang="ts" generics="Result">
  import { onDestroy, type Snippet } from 'svelte';
  import Dialog from './Dialog.svelte';
  import { Task, type Control } from './task.svelte.ts';
  import TaskStatus from './TaskStatus.svelte';

  interface Props {
    title: string;
    size?: 'narrow' | 'medium' | 'wide';
    /** A verb, for the button. */
    action: string;
    danger?: boolean;
    disabled?: boolean;
    /** Giving `undefined` keeps the dialog open. */
    work: (control: Control) => Promise<Result | undefined>;
    close: (result?: Result) => void;
    children: Snippet;
    /** In place of Cancel. */
    actions?: Snippet;
  }

  let { work, close, children, ...frame }: Props = $props();
  const task = new Task();
  let status = $state<HTMLElement>();
  let isClosing = false;

  async function submit(): Promise<void> {
    if (task.running) return;
    const result = await task.run(work);
    if (result !== undefined || (isClosing && !task.error)) close(result);
    isClosing = false;
  }

  /** Work may finish although it is cancelled, and the caller must hear of that. Asking twice waits no longer. */
  function leave(): void {
    if (!task.running || isClosing) return close();
    isClosing = true;
    task.cancel();
  }

  $effect(() => {
    if (task.error || task.slow) status?.scrollIntoView({ block: 'nearest' });
  });
  onDestroy(task.cancel);
</script>

<Dialog {...frame} onclose={leave} onsubmit={submit}>
  {@render children()}
  <div class="stack" hidden={!task.error && !task.slow} bind:this={status}><TaskStatus {task} /></div>
</Dialog>
