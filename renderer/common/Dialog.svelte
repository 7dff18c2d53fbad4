<!-- A modal form. It is open for as long as it is mounted: show it with `ask`. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { Dialog } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import { t } from '../text/index.ts';
  import Button from './Button.svelte';

  interface Props {
    title: string;
    size?: 'narrow' | 'medium' | 'wide' | 'full';
    /** Escape and the corner button. */
    onclose: () => void;
    /** Enter in a field, or a button with `type="submit"`. */
    onsubmit?: () => unknown;
    /** A verb. Gives the dialog a button that submits it, beside Cancel. */
    action?: string;
    danger?: boolean;
    disabled?: boolean;
    children: Snippet;
    /** Buttons of the dialog's own, in place of Cancel. */
    actions?: Snippet;
  }

  let {
    title,
    size = 'medium',
    onclose,
    onsubmit,
    action,
    danger = false,
    disabled = false,
    children,
    actions,
  }: Props = $props();
  let form = $state<HTMLFormElement>();

  const FIRST_FOCUS = [
    '[data-first]',
    '.body :is(input, select, textarea):enabled',
    '[type=submit]:enabled',
    '.body',
  ];

  function focusFirst(event: Event): void {
    event.preventDefault();
    // This comes a frame late, and the user may have got to a field already.
    if (form?.contains(document.activeElement)) return;
    FIRST_FOCUS.map((selector) => form?.querySelector<HTMLElement>(selector))
      .find(Boolean)
      ?.focus();
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (!disabled) onsubmit?.();
  }
</script>

<Dialog.Root bind:open={() => true, () => onclose()}>
  <div class="shade">
    <Dialog.Content preventScroll={false} interactOutsideBehavior="ignore" onOpenAutoFocus={focusFirst}>
      {#snippet child({ props })}
        <div {...props} class={['dialog', size]}>
          <form onsubmit={submit} bind:this={form}>
            <div class="head row">
              <Dialog.Title level={2}>{title}</Dialog.Title>
              <Button kind="quiet" icon={X} label={t('close')} onclick={() => onclose()} />
            </div>
            <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
            <div class="body stack scroll" tabindex="0">{@render children()}</div>
            {#if action || actions}
              <div class="foot row wrap">
                {#if actions}
                  {@render actions()}
                {:else}
                  <Button data-first={danger || undefined} onclick={() => onclose()}>{t('cancel')}</Button>
                {/if}
                {#if action}<Button type="submit" kind={danger ? 'danger' : 'primary'} {disabled}>
                    {action}
                  </Button>{/if}
              </div>
            {/if}
          </form>
        </div>
      {/snippet}
    </Dialog.Content>
  </div>
</Dialog.Root>

<style>
  .shade {
    position: fixed;
    inset: 0 0 var(--toasts-height, 0);
    z-index: 10;
    display: grid;
    place-items: center;
    background: var(--shade);
  }
  .dialog {
    max-width: calc(100vw - 2 * var(--s5));
    border-radius: var(--radius-l);
    background: var(--surface);
    box-shadow: var(--shadow);
    outline: none;
  }
  .narrow {
    width: 400px;
  }
  .medium {
    width: 540px;
  }
  .wide {
    width: 820px;
  }
  .full {
    width: 1600px;
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 2 * var(--s5) - var(--toasts-height, 0px));
  }
  .head {
    justify-content: space-between;
    padding: var(--s3) var(--s3) var(--s1) var(--s5);
    font-size: var(--text-l);
    font-weight: 600;
  }
  .body {
    padding: var(--s2) var(--s5) var(--s5);
    outline-offset: -4px;
    border-radius: var(--radius-l);
  }
  .body > :global(*) {
    flex-shrink: 0;
  }
  .foot {
    justify-content: flex-end;
    padding: var(--s3) var(--s5);
    border-top: 1px solid var(--line);
  }
</style>
