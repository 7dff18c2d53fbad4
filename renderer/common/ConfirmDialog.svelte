<script lang="ts" module>
  export interface Question {
    title: string;
    /** Names what will happen, or what will be lost. */
    text: string;
    /** A verb, for the button. */
    action: string;
    danger?: boolean;
  }
</script>

<script lang="ts">
  import Dialog from './Dialog.svelte';
  import type { Closes } from './dialogs.svelte.ts';

  let { title, text, action, danger = false, close }: Question & Closes<boolean> = $props();
</script>

<Dialog {title} size="narrow" {action} {danger} onclose={close} onsubmit={() => close(true)}>
  <p style:white-space="pre-line">{text}</p>
</Dialog>
