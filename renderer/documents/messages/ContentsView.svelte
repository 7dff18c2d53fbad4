<!-- Shows what is inside a signed or encrypted file, in place of the file itself. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import FileQuestionMark from '@lucide/svelte/icons/file-question-mark';
  import Lock from '@lucide/svelte/icons/lock';
  import type { Snippet } from 'svelte';
  import type { Opened } from '../../../electron/api/commands/messages.ts';
  import Button from '../../common/Button.svelte';
  import Callout from '../../common/Callout.svelte';
  import EmptyState from '../../common/EmptyState.svelte';
  import { visibleName } from '../../common/look.ts';
  import { toastError } from '../../common/toasts.svelte.ts';
  import { t } from '../../text/index.ts';
  import DocumentActions from '../DocumentActions.svelte';
  import type { OpenDocument } from '../open-document.svelte.ts';
  import PdfPreview from '../pages/PdfPreview.svelte';
  import PlainPreview from '../PlainPreview.svelte';
  import { savePart } from './actions.ts';
  import LetterView from './LetterView.svelte';
  import PartsView from './PartsView.svelte';

  interface Props {
    document: OpenDocument;
    opened: Opened;
    overlay: Snippet<[page: number, scale: number]>;
    onpassword: (password: string) => void;
  }

  let { document, opened, overlay, onpassword }: Props = $props();
  const { contents } = $derived(document);
  const { shown } = $derived(contents);
  const { locked, letter, parts } = $derived(opened);
  const status = $derived(parts?.documents.find(({ id }) => id === shown?.id)?.status);
  const isInvalid = $derived(contents.verdicts.includes('invalid'));
</script>

{#if locked}
  <EmptyState
    icon={Lock}
    title={t('contents-locked')}
    text={t(locked.own.length > 0 ? 'contents-for-you' : 'contents-for-others')}
  >
    <DocumentActions {document} unpacking />
  </EmptyState>
{:else}
  {#if isInvalid || shown || contents.isDecrypted}
    <div class="note row">
      {#if (letter || parts) && shown}
        <Button
          kind="quiet"
          icon={ArrowLeft}
          label={t(letter ? 'letter-back' : 'parts-back')}
          onclick={() => contents.show(undefined)}
        />
      {/if}
      <div class="grow">
        <Callout tone={isInvalid ? 'bad' : status === 'unsigned' ? 'warn' : 'info'}>
          <p>
            {#if isInvalid}{t('contents-invalid')}{/if}
            {#if shown}{t(letter ? 'contents-attachment' : 'contents-inside', {
                name: visibleName(shown.name),
              })}{/if}
            {#if status === 'unsigned' || status === 'changed'}{t(`parts-shown-${status}`)}{/if}
            {#if contents.isDecrypted}{t('contents-decrypted')}{/if}
          </p>
        </Callout>
      </div>
    </div>
  {/if}
  {#key shown}
    {#if shown?.viewable.kind === 'pdf'}
      <PdfPreview source={shown.viewable} password={document.password} {onpassword} {overlay} />
    {:else if shown?.viewable.kind === 'other'}
      <EmptyState icon={FileQuestionMark} title={t('documents-no-preview')} text={t('contents-no-preview')}>
        <Button kind="primary" onclick={() => savePart(contents, shown).catch(toastError)}>
          {t('contents-save')}
        </Button>
      </EmptyState>
    {:else if shown}
      <PlainPreview source={shown.viewable} />
    {:else if letter}
      <LetterView {letter} {contents} />
    {:else if parts}
      <PartsView {parts} {contents} />
    {/if}
  {/key}
{/if}

<style>
  .note {
    padding: var(--s2);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
</style>
