<!-- A document's implementations, newest first, with the service attributes of each file. -->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { DocumentRecord, Implementation, ServiceAttributes } from '../../electron/api/record.ts';
  import { call } from '../bridge/engine.ts';
  import { handOver, pickFiles, pickOutputFolder } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import { ask, confirm } from '../common/dialogs.svelte.ts';
  import Facts, { type Fact } from '../common/Facts.svelte';
  import { visibleName } from '../common/look.ts';
  import { lastPdfPassword } from '../common/pdf-passwords.ts';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { toast } from '../common/toasts.svelte.ts';
  import VerdictBadge from '../common/VerdictBadge.svelte';
  import { goTo } from '../shell/navigation.svelte.ts';
  import { formatDateTime, formatSize, t } from '../text/index.ts';
  import { archive } from './archive.svelte.ts';
  import { tellOf } from './intake.ts';
  import JoinDialog from './JoinDialog.svelte';
  import Section from './Section.svelte';
  import { phrase } from './wording.ts';

  let { record }: { record: DocumentRecord } = $props();
  /** The user may open another record while files are being chosen. */
  const id = untrack(() => record.id);
  const task = new Task();
  onMount(task.whileShown);

  function factsOf(file: ServiceAttributes): Fact[] {
    return [
      { label: t('archive-service-media'), value: file.mediaType },
      { label: t('archive-service-created'), value: file.createdAt && formatDateTime(file.createdAt) },
      { label: t('archive-service-modified'), value: file.modifiedAt && formatDateTime(file.modifiedAt) },
      { label: phrase('column-filed'), value: formatDateTime(file.takenAt) },
      {
        label: t('archive-service-origin'),
        value: [t(`archive-origin-${file.origin}`), visibleName(file.originPath ?? '')].join('\n'),
      },
      { label: 'SHA-256', value: file.sha256, mono: true },
      { label: t('archive-service-streebog'), value: file.streebog256, mono: true },
    ];
  }

  async function save({ id: implementation }: Implementation): Promise<void> {
    const outDir = await pickOutputFolder();
    const saved =
      outDir && (await task.run((control) => call('archive.get', { id, implementation, outDir }, control)));
    const [first, another] = saved?.files ?? [];
    if (!outDir || !saved || !first) return;
    handOver(another ? outDir : first);
    archive.changed();
    toast(t('archive-saved', { count: saved.files.length }), {
      action: { label: t('archive-open-saved'), run: () => goTo('documents', [first]) },
    });
  }

  async function add(): Promise<void> {
    const { title = '' } = record.reference;
    const files = await pickFiles();
    if (files.length > 0) await tellOf(await ask(JoinDialog, { files, into: id, title }));
  }

  async function split({ id: implementation, service }: Implementation): Promise<void> {
    const { title = '' } = record.reference;
    const question = {
      title: t('archive-split-title'),
      text: t('archive-split-text', { name: visibleName(service.fileName), title }),
      action: t('archive-split-action'),
    };
    if (!(await confirm(question))) return;
    const input = { id, implementation, pdfPassword: lastPdfPassword() };
    const made = (await task.run((control) => call('archive.split', input, control)))?.made;
    if (!made) return;
    archive.changed();
    toast(t('archive-split-done', { title: made.reference.title ?? '' }), {
      action: { label: t('archive-show'), run: () => archive.show(made.id) },
    });
  }
</script>

<Section title={phrase('column-files')} hint={t('archive-files-hint')}>
  {#snippet tools()}<Button onclick={add}>{t('archive-add-file')}</Button>{/snippet}
  <TaskStatus {task} />
  <ul class="stack">
    {#each [...record.implementations].reverse() as implementation (implementation.id)}
      <li class="stack tight">
        <div class="row">
          <div class="row wrap grow">
            <span class="caption">{phrase(`form-${implementation.form}`)}</span>
            {#if !['unsigned', 'error'].includes(implementation.verdict) || implementation.form === 'detached'}
              <VerdictBadge verdict={implementation.verdict} />
            {/if}
          </div>
          {#if record.implementations.length > 1}
            <Button kind="quiet" onclick={() => split(implementation)}>{t('archive-split')}</Button>
          {/if}
          <Button kind="quiet" onclick={() => save(implementation)}>{t('archive-save-files')}</Button>
        </div>
        {#each [implementation.service, ...implementation.detached] as file, index (index)}
          <details>
            <summary>
              {visibleName(file.fileName)} <span class="size muted">{formatSize(file.size)}</span>
            </summary>
            <div class="facts small"><Facts facts={factsOf(file)} /></div>
          </details>
        {/each}
      </li>
    {/each}
  </ul>
</Section>

<style>
  li {
    padding-top: var(--s2);
    border-top: 1px solid var(--line);
  }
  summary {
    min-height: 24px;
    overflow-wrap: anywhere;
  }
  .size {
    margin-left: var(--s1);
    white-space: nowrap;
  }
  .facts {
    padding: var(--s1) 0 var(--s2) var(--s3);
  }
</style>
