<script lang="ts">
  import { untrack } from 'svelte';
  import { RELATIONS, type DocumentSummary, type RelationKind } from '../../electron/api/record.ts';
  import { call } from '../bridge/engine.ts';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import ErrorNote from '../common/ErrorNote.svelte';
  import FormDialog from '../common/FormDialog.svelte';
  import Select from '../common/Select.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TextField from '../common/TextField.svelte';
  import { formatDate, t } from '../text/index.ts';
  import { phrase } from './wording.ts';

  const MOST_OFFERED = 30;

  let { document, close }: { document: DocumentSummary } & Closes<DocumentSummary> = $props();
  const searching = new Task();
  let kind = $state<RelationKind>('attachment');
  let text = $state('');
  let options = $state.raw<{ value: string; label: string }[]>([]);
  let other = $state('');

  $effect(() => {
    const query = { text, limit: MOST_OFFERED };
    untrack(async () => {
      const found = await searching.run((control) => call('archive.search', query, control));
      if (!found) return;
      options = found.documents
        .filter(({ id }) => id !== document.id)
        .map(({ id, reference: { title, number, date } }) => ({
          value: id,
          label: [title, number, date && formatDate(date)].filter(Boolean).join(' · '),
        }));
      other = options[0]?.value ?? '';
    });
  });
</script>

<FormDialog
  title={t('archive-relate-title')}
  action={t('archive-relate-action')}
  disabled={!other || searching.running}
  work={(control) => call('archive.relate', { id: document.id, relation: { kind, id: other } }, control)}
  {close}
>
  <Select
    label={t('archive-relate-kind', { title: document.reference.title ?? '' })}
    options={RELATIONS.map((value) => ({ value, label: phrase(`relation-from-${value}`) }))}
    bind:value={kind}
  />
  <TextField type="search" label={t('archive-relate-find')} bind:value={text} />
  <Select
    label={t('archive-relate-other')}
    hint={options.length === 0 ? t('archive-none') : undefined}
    {options}
    bind:value={other}
  />
  <ErrorNote error={searching.error} />
</FormDialog>
