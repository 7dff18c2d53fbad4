<!-- Shows the document, an earlier revision of it, or the document that a detached signature belongs to. -->
<script lang="ts">
  import FileQuestionMark from '@lucide/svelte/icons/file-question-mark';
  import type { Snippet } from 'svelte';
  import { call } from '../bridge/engine.ts';
  import { saveAs } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import EmptyState from '../common/EmptyState.svelte';
  import { visibleName } from '../common/look.ts';
  import { t } from '../text/index.ts';
  import CertificatePreview from './CertificatePreview.svelte';
  import DocumentActions from './DocumentActions.svelte';
  import ContentsView from './messages/ContentsView.svelte';
  import type { OpenDocument } from './open-document.svelte.ts';
  import PdfPreview from './pages/PdfPreview.svelte';
  import PlainPreview from './PlainPreview.svelte';
  import type { Viewable } from './viewable.ts';

  interface Props {
    document: OpenDocument;
    /** Show the file itself even if it is a detached signature. */
    own: boolean;
    overlay: Snippet<[page: number, scale: number]>;
  }

  let { document, own, overlay }: Props = $props();
  const opened = $derived(own ? undefined : document.contents.opened);
  const content = $derived(own || opened ? undefined : document.content);
  const shown = $derived.by((): Viewable | undefined => {
    const { fixed, revision } = document;
    return content ?? (fixed && revision ? { ...fixed, size: revision } : fixed);
  });

  function saveRevision({ file, size }: Viewable): Promise<unknown> {
    const name = file.name.replace(/(\.pdf)?$/i, '.as-signed.pdf');
    return saveAs(name, (destination) => call('workspace.copy', { file, size, ...destination }));
  }

  function unlock(password: string): void {
    document.password = password;
    void document.load();
  }
</script>

<div class="preview">
  {#if content}
    <div class="note">
      <Callout>{t('documents-content', { name: visibleName(content.file.name) })}</Callout>
    </div>
  {:else if shown && document.revision}
    <div class="note">
      <Callout tone="warn">
        <p>{t('revision-note')}</p>
        <div class="row wrap">
          <Button onclick={() => (document.revision = undefined)}>{t('revision-leave')}</Button>
          <Button onclick={() => saveRevision(shown)}>{t('revision-save')}</Button>
        </div>
      </Callout>
    </div>
  {/if}
  {#key shown}
    {#if document.certificate && !own}
      <CertificatePreview file={document.file} certificate={document.certificate} />
    {:else if opened}
      <ContentsView {document} {opened} {overlay} onpassword={unlock} />
    {:else if shown?.kind === 'pdf'}
      <PdfPreview source={shown} password={document.password} onpassword={unlock} {overlay} />
    {:else if shown?.kind === 'other'}
      <EmptyState
        icon={FileQuestionMark}
        title={t('documents-no-preview')}
        text={t('documents-no-preview-text')}
      >
        <DocumentActions {document} unpacking />
      </EmptyState>
    {:else if shown}
      <PlainPreview source={shown} />
    {/if}
  {/key}
</div>

<style>
  .preview {
    display: flex;
    flex-direction: column;
    background: var(--sunken);
  }
  .note {
    padding: var(--s2);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
</style>
