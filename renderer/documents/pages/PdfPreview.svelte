<!-- Opens a PDF, asking for its password if it has one. -->
<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import { getAbortSignal, untrack, type Snippet } from 'svelte';
  import type { Failure } from '../../../electron/api/errors.ts';
  import type { FixedFile } from '../../../electron/api/host.ts';
  import Button from '../../common/Button.svelte';
  import EmptyState from '../../common/EmptyState.svelte';
  import ErrorNote from '../../common/ErrorNote.svelte';
  import PasswordForm from '../../common/PasswordForm.svelte';
  import ProgressBar from '../../common/ProgressBar.svelte';
  import { noteError } from '../../common/recent-errors.ts';
  import { t } from '../../text/index.ts';
  import { documents } from '../documents.svelte.ts';
  import Pages from './Pages.svelte';
  import { Pdf } from './pdf.svelte.ts';

  interface Props {
    source: FixedFile;
    password: string | undefined;
    onpassword: (password: string) => void;
    overlay: Snippet<[page: number, scale: number]>;
  }

  let { source, password, onpassword, overlay }: Props = $props();
  let pdf = $state.raw<Pdf>();
  let error = $state.raw<Failure>();

  $effect(() => {
    const signal = getAbortSignal();
    const onfailure = (cause: unknown): unknown => signal.aborted || (error = noteError(cause));
    pdf = undefined;
    Pdf.open(
      untrack(() => source),
      { password, signal, onfailure },
    ).then((opened) => {
      pdf = opened;
      error = undefined;
    }, onfailure);
  });
</script>

{#if error?.code === 'pdf-password-needed' || error?.code === 'pdf-password-wrong'}
  <EmptyState icon={Lock} title={t('pages-locked')}>
    <PasswordForm isRefused={error.code === 'pdf-password-wrong'} {onpassword} />
  </EmptyState>
{:else if error}
  <div class="padded">
    <ErrorNote {error}>
      {#if error.code === 'file-changed'}
        <div><Button onclick={() => documents.current?.load()}>{t('documents-reopen')}</Button></div>
      {/if}
    </ErrorNote>
  </div>
{:else if pdf}
  {#key pdf}<Pages {pdf} {overlay} />{/key}
{:else}
  <div class="waiting padded"><ProgressBar label={t('pages-opening')} /></div>
{/if}

<style>
  /* Most documents open before this would be seen. */
  .waiting {
    animation: unseen 0.5s;
  }
  @keyframes unseen {
    from,
    to {
      visibility: hidden;
    }
  }
</style>
