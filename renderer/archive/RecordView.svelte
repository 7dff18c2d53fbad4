<!-- One record: the document, its files, and all that the archive knows of them. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { untrack } from 'svelte';
  import type { Result } from '../../electron/api/contract.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import ErrorNote from '../common/ErrorNote.svelte';
  import Facts, { type Fact } from '../common/Facts.svelte';
  import { Task } from '../common/task.svelte.ts';
  import { toastError } from '../common/toasts.svelte.ts';
  import { formatDate, t } from '../text/index.ts';
  import { archive } from './archive.svelte.ts';
  import { disposeOf } from './disposal.ts';
  import EditDialog from './EditDialog.svelte';
  import ExportDialog from './ExportDialog.svelte';
  import FilesPanel from './FilesPanel.svelte';
  import HistoryPanel from './HistoryPanel.svelte';
  import HoldDialog from './HoldDialog.svelte';
  import PropertiesPanel from './PropertiesPanel.svelte';
  import RelationsPanel from './RelationsPanel.svelte';
  import Section from './Section.svelte';
  import SignaturesPanel from './SignaturesPanel.svelte';
  import { labelOf, phrase, shownValue, typeLabel, typeNamed } from './wording.ts';

  let { id, onclose }: { id: string; onclose: () => void } = $props();
  const loading = new Task();
  let record = $state.raw<Result<'archive.show'>>();

  $effect(() => {
    const wanted = { id, revision: archive.revision };
    untrack(async () => {
      const shown = await loading.run((control) => call('archive.show', { id: wanted.id }, control));
      if (shown || loading.error) record = shown;
    });
  });

  function factsOf({ id, type, reference, retention }: Result<'archive.show'>): Fact[] {
    const attributes = (typeNamed(type)?.attributes ?? []).filter(({ name }) => name !== 'title');
    return [
      { label: phrase('column-type'), value: typeLabel(type) },
      ...attributes.map((attribute) => {
        const value = reference[attribute.name];
        return { label: labelOf(attribute), value: value && shownValue(attribute, value) };
      }),
      {
        label: phrase('column-keep-until'),
        value: retention.until !== reference.retention ? retention.until && formatDate(retention.until) : '',
      },
      { label: phrase('column-id'), value: id, mono: true },
    ];
  }
</script>

<section class="record" aria-label={t('archive-record')}>
  <div class="head row">
    <h2 class="grow">{record?.reference.title ?? t('archive-record')}</h2>
    <Button kind="quiet" icon={X} label={t('archive-back')} onclick={onclose} />
  </div>
  {#if loading.error}<div class="padded"><ErrorNote error={loading.error} /></div>{/if}
  {#if record}
    {@const document = record}
    {@const { hold, state } = document.retention}
    {#key document.id}
      <div class="body stack scroll">
        {#if hold !== undefined}<Callout tone="warn">
            <p>{t('archive-hold-on', { reason: hold })}</p>
          </Callout>{/if}
        <Section title={phrase('column-document')} hint={t('archive-document-hint')}>
          {#snippet tools()}
            <Button onclick={() => ask(EditDialog, { document }).then(archive.changed)}>
              {t('archive-edit')}
            </Button>
          {/snippet}
          <Facts facts={factsOf(document)} />
        </Section>
        <FilesPanel record={document} />
        <SignaturesPanel record={document} certificates={document.certificates} />
        <PropertiesPanel record={document} />
        <RelationsPanel record={document} />
        <HistoryPanel record={document} />
      </div>
    {/key}
    <div class="foot row wrap">
      <Button
        onclick={() =>
          ask(ExportDialog, { selection: { ids: [document.id] }, count: 1 }).then(archive.changed)}
      >
        {t('archive-export-record')}
      </Button>
      <Button
        onclick={() =>
          hold === undefined
            ? ask(HoldDialog, { id: document.id }).then(archive.changed)
            : call('archive.release', { id: document.id }).then(archive.changed, toastError)}
      >
        {t(hold === undefined ? 'archive-hold' : 'archive-release')}
      </Button>
      {#if state === 'due' || state === 'unset'}
        <Button onclick={() => disposeOf([document.id])}>{t('archive-dispose')}</Button>
      {/if}
    </div>
  {/if}
</section>

<style>
  .record {
    display: flex;
    flex: 0 0 clamp(470px, 42%, 640px);
    flex-direction: column;
    border-left: 1px solid var(--line);
  }
  .head {
    align-items: start;
    padding: var(--s2) var(--s2) var(--s2) var(--s4);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  h2 {
    display: -webkit-box;
    padding-top: var(--s1);
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 4;
    line-clamp: 4;
  }
  .body {
    flex: 1;
    gap: var(--s2);
    padding: var(--s3);
  }
  .foot {
    padding: var(--s2) var(--s3);
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
</style>
