<!-- The standard's four properties, each from a check that is made when the record is opened. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleQuestionMark from '@lucide/svelte/icons/circle-question-mark';
  import CircleX from '@lucide/svelte/icons/circle-x';
  import { untrack } from 'svelte';
  import { PROPERTIES, type DocumentRecord, type Properties } from '../../electron/api/record.ts';
  import { call } from '../bridge/engine.ts';
  import { lastPdfPassword } from '../common/pdf-passwords.ts';
  import Tag from '../common/Tag.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { say, t } from '../text/index.ts';
  import Section from './Section.svelte';
  import { phrase } from './wording.ts';

  let { record }: { record: DocumentRecord } = $props();
  const task = new Task();
  let properties = $state.raw<Properties>();

  // Rereading a large file is not worth it for an entry that changed nothing.
  const lastChange = $derived(
    record.history.filter(({ action, changes }) => changes.length > 0 || action === 'mended').at(-1)?.hash,
  );
  $effect(() => {
    void lastChange;
    untrack(async () => {
      properties = undefined;
      properties =
        (await task.run((control) =>
          call('archive.examine', { id: record.id, pdfPassword: lastPdfPassword() }, control),
        )) ?? properties;
    });
    return task.cancel;
  });
</script>

<Section title={t('archive-properties')}>
  <TaskStatus {task} />
  <ul class="stack">
    {#each PROPERTIES as name (name)}
      {@const found = properties?.[name]}
      <li>
        <div class="row">
          <span class="grow">{phrase(`property-${name}`)}</span>
          {#if !found}
            <span class="small muted">{task.running ? t('archive-property-checking') : ''}</span>
          {:else if found.holds === null}
            <Tag tone="warn" icon={CircleQuestionMark}>{t('verdict-indeterminate')}</Tag>
          {:else if found.holds}
            <Tag tone="good" icon={CircleCheck}>{t('archive-property-holds')}</Tag>
          {:else}
            <Tag tone="bad" icon={CircleX}>{t('archive-property-fails')}</Tag>
          {/if}
        </div>
        {#if found?.holds}<p class="small muted">{t(`archive-property-${name}`)}</p>{/if}
        {#each found?.findings ?? [] as finding, index (index)}<p class="small">{say(finding)}</p>{/each}
      </li>
    {/each}
  </ul>
</Section>
