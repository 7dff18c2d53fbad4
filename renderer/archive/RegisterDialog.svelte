<!-- What a register would file, row by row, before anything is. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { FileRef } from '../../electron/api/command.ts';
  import type { Intake, RegisterPreview } from '../../electron/api/commands/archive.ts';
  import { call } from '../bridge/engine.ts';
  import { isDesktop, pickFile, pickFolder } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FileName from '../common/FileName.svelte';
  import FormDialog from '../common/FormDialog.svelte';
  import { lastPdfPassword } from '../common/pdf-passwords.ts';
  import Select from '../common/Select.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import VirtualTable from '../common/VirtualTable.svelte';
  import { say, t } from '../text/index.ts';
  import { attributeLabel, phrase, shownAttribute, typeLabel, typeOptions } from './wording.ts';

  const MOST_SHOWN = 100;
  const COLUMN_WIDTH = 96;
  const DATE_ORDERS = ['', 'dmy', 'mdy'] as const;
  const ENCODINGS = ['', 'windows-1251', 'ibm866', 'koi8-r', 'x-mac-cyrillic', 'windows-1252'];

  let { register: first, close }: { register: FileRef } & Closes<Intake> = $props();
  let register = $state.raw(untrack(() => first));
  const reading = new Task();
  let folder = $state.raw<FileRef>();
  let type = $state('general');
  let dateOrder = $state<(typeof DATE_ORDERS)[number]>('');
  let encoding = $state('');
  let preview = $state.raw<RegisterPreview>();

  const input = $derived({
    register,
    folder,
    type,
    dateOrder: dateOrder || undefined,
    encoding: encoding || undefined,
  });
  const good = $derived(preview?.rows.filter(({ problems }) => problems.length === 0) ?? []);
  const bad = $derived(preview?.rows.filter(({ problems }) => problems.length > 0) ?? []);
  const warnings = $derived(preview?.warnings ?? []);
  const attributes = $derived(
    [...new Set(['title', ...(preview?.columns ?? []).flatMap(({ attribute }) => attribute ?? [])])].filter(
      (name) => name !== 'type' && name !== 'file',
    ),
  );
  const columns = $derived([
    { key: '#row', title: t('archive-register-row'), width: '50px' },
    { key: 'file', title: phrase('column-file'), width: `minmax(${COLUMN_WIDTH}px, 1fr)` },
    { key: 'type', title: phrase('column-type'), width: `${COLUMN_WIDTH}px` },
    ...attributes.map((key) => ({
      key,
      title: attributeLabel(key),
      width: key === 'title' ? `minmax(${2 * COLUMN_WIDTH}px, 2fr)` : `${COLUMN_WIDTH}px`,
    })),
  ]);

  /** A browser holds a copy from the moment of choosing, so there the file must be chosen anew. */
  async function readAgain(): Promise<void> {
    if (isDesktop) await read();
    else register = (await pickFile()) ?? register;
  }

  async function read(): Promise<void> {
    const found = await reading.run((control) => call('archive.previewRegister', input, control));
    // Unless a later reading is under way, the rows of other choices must not stay on offer.
    if (!reading.running) preview = found;
  }

  $effect(() => {
    void input;
    untrack(read);
  });
</script>

<FormDialog
  title={t('archive-register-title', { name: register.name })}
  size="wide"
  action={t('archive-register-file', { count: good.length })}
  disabled={good.length === 0 || reading.running}
  work={(control) =>
    call(
      'archive.importRegister',
      { ...input, skipProblems: bad.length > 0, pdfPassword: lastPdfPassword() },
      control,
    )}
  {close}
>
  <div class="options">
    <Select label={t('archive-register-type')} options={typeOptions()} bind:value={type} />
    <Select
      label={t('archive-register-dates')}
      options={DATE_ORDERS.map((value) => ({ value, label: t(`archive-register-dates-${value || 'ask'}`) }))}
      bind:value={dateOrder}
    />
    <Select
      label={t('archive-register-encoding')}
      options={ENCODINGS.map((value) => ({ value, label: value || t('archive-register-encoding-auto') }))}
      bind:value={encoding}
    />
  </div>
  <div class="row wrap">
    <Button onclick={async () => (folder = (await pickFolder()) ?? folder)}>
      {t('archive-register-folder')}
    </Button>
    <Button onclick={readAgain}>
      {t(isDesktop ? 'archive-register-reread' : 'archive-register-rechoose')}
    </Button>
    {#if folder}<span class="muted truncate grow">
        {t('archive-register-from', { name: folder.name })}
      </span>{/if}
  </div>
  <TaskStatus task={reading} />
  {#if bad.length > 0 || warnings.length > 0}
    <Callout tone="warn">
      {#each warnings.slice(0, MOST_SHOWN) as warning, index (index)}<p>{say(warning)}</p>{/each}
      {#if warnings.length > MOST_SHOWN}<p>
          {t('archive-more', { count: warnings.length - MOST_SHOWN })}
        </p>{/if}
      {#if bad.length > 0}<strong>{t('archive-register-problems', { count: bad.length })}</strong>{/if}
      {#each bad.slice(0, MOST_SHOWN) as { row, problems } (row)}
        <p>{phrase('register-row', { row, reason: problems.map(say).join(' ') })}</p>
      {/each}
      {#if bad.length > MOST_SHOWN}<p>{t('archive-more', { count: bad.length - MOST_SHOWN })}</p>{/if}
    </Callout>
  {/if}
  {#if good.length > 0}
    <div class="rows" style:--least-width="{(columns.length + 1) * (COLUMN_WIDTH + 12)}px">
      <VirtualTable
        label={t('archive-register-rows')}
        {columns}
        count={good.length}
        rowAt={(index) => good[index]}
      >
        {#snippet cell({ row, files, type, reference }, key)}
          {#if key === '#row'}{row}
          {:else if key === 'type'}{typeLabel(type)}
          {:else if key === 'file'}<FileName name={files.join(', ')} />
          {:else}{shownAttribute(type, key, reference[key])}{/if}
        {/snippet}
      </VirtualTable>
    </div>
  {/if}
</FormDialog>

<style>
  .options {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: var(--s3);
  }
  .rows {
    display: flex;
    flex-direction: column;
    height: 220px;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .rows :global([role='grid'] > *) {
    min-width: var(--least-width);
  }
</style>
