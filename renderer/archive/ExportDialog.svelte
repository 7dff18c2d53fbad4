<script lang="ts">
  import type { FileRef } from '../../electron/api/command.ts';
  import type { Problem, Selection } from '../../electron/api/commands/archive.ts';
  import { call } from '../bridge/engine.ts';
  import { handOver, pickOutputFolder, saveAs } from '../bridge/files.ts';
  import Callout from '../common/Callout.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import { toastSaved } from '../common/saved.ts';
  import Select from '../common/Select.svelte';
  import type { Control } from '../common/task.svelte.ts';
  import { t } from '../text/index.ts';
  import ProblemList from './ProblemList.svelte';
  import { phrase } from './wording.ts';

  const FORMS = ['bag', 'pdf', 'csv'] as const;

  let { selection, count, close }: { selection: Selection; count: number } & Closes<unknown> = $props();
  let form = $state<(typeof FORMS)[number]>('bag');
  let leftOut = $state.raw<Problem[]>([]);
  let exported = $state(0);

  async function writeBag(control: Control): Promise<{ output: FileRef; documents: number } | undefined> {
    const outDir = await pickOutputFolder();
    if (!outDir) return undefined;
    const { bag, documents, problems } = await call(
      'archive.export',
      { ...selection, outDir, nest: true },
      control,
    );
    handOver(bag);
    leftOut = problems;
    return { output: bag, documents };
  }

  async function write(control: Control): Promise<unknown> {
    const format = form;
    leftOut = [];
    const written = await (format === 'bag'
      ? writeBag(control)
      : saveAs(`${t('archive-export-name')}.${format}`, (destination) =>
          call('archive.inventory', { ...selection, format, ...destination }, control),
        ));
    if (!written) return undefined;
    // The dialog stays, to name what is missing from the bag.
    if (leftOut.length > 0) return void (exported = written.documents);
    toastSaved(t('archive-export-done', { count: written.documents }), written.output);
    return written;
  }
</script>

<FormDialog
  title={t('archive-export-title', { count })}
  size="narrow"
  action={t('archive-export-action')}
  work={write}
  {close}
>
  <Select
    label={t('archive-export-as')}
    options={FORMS.map((value) => ({ value, label: t(`archive-export-${value}`) }))}
    bind:value={form}
  />
  {#if leftOut.length > 0}
    <Callout tone="bad">
      <strong>
        {t('archive-export-done', { count: exported })}
        {phrase('export-left-out', { count: leftOut.length })}
      </strong>
      <ProblemList problems={leftOut} />
    </Callout>
  {/if}
</FormDialog>
