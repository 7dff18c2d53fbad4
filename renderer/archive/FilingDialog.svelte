<!-- The one form of filing, already filled from the file. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { FileRef } from '../../electron/api/command.ts';
  import type { Intake, Suggestion } from '../../electron/api/commands/archive.ts';
  import { PechatError } from '../../electron/api/errors.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import Dialog from '../common/Dialog.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import { visibleName } from '../common/look.ts';
  import { lastPdfPassword, rememberPdfPassword } from '../common/pdf-passwords.ts';
  import Select from '../common/Select.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import TextField from '../common/TextField.svelte';
  import VerdictBadge from '../common/VerdictBadge.svelte';
  import { say, t } from '../text/index.ts';
  import { archive } from './archive.svelte.ts';
  import AttributeFields from './AttributeFields.svelte';
  import { editableValues, typeNamed } from './wording.ts';

  const WAYS = ['joined', 'copy', 'certified-copy', 'duplicate'] as const;

  let { files, pdfPassword, close }: { files: FileRef[]; pdfPassword?: string } & Closes<Intake> = $props();
  const task = new Task();
  let suggestion = $state.raw<Suggestion>();
  let type = $state('general');
  let values = $state.raw<Record<string, string>>({});
  let way = $state<(typeof WAYS)[number]>('joined');
  let password = $state<string>();

  const single = $derived(suggestion?.single);
  const existing = $derived(single?.existing);
  const isDescribed = $derived(suggestion && (!existing || way !== 'joined'));

  const passwordInUse = (): string | undefined => password ?? pdfPassword ?? lastPdfPassword();

  async function study(): Promise<void> {
    const found = await task.run(async (control) => {
      await archive.loadTypes();
      return call('archive.suggest', { files, pdfPassword: passwordInUse() }, control);
    });
    if (!found) return;
    suggestion = found;
    type = found.single?.type ?? '';
    values = editableValues(type, found.single?.reference ?? {});
  }

  async function file(): Promise<void> {
    if (!suggestion || task.running) return;
    // One file's form is all that is wanted of it. For many, an empty field is left to each file.
    const typed = (typeNamed(type || 'general')?.attributes ?? []).map(({ name }) => [
      name,
      Object.hasOwn(values, name) ? values[name] : '',
    ]);
    const reference = Object.fromEntries(typed.filter(([, value]) => single || value?.trim()));
    const relation = existing && way !== 'joined' ? { kind: way, id: existing.document.id } : undefined;
    const intake = await task.run(async (control) => {
      const described = isDescribed ? { type: type || undefined, detectType: true, reference, relation } : {};
      const result = await call(
        'archive.add',
        { files, pdfPassword: passwordInUse(), ...described },
        control,
      );
      if (result.documents.length === 0 && result.failures[0])
        throw new PechatError(result.failures[0].error);
      return result;
    });
    if (!intake) return;
    rememberPdfPassword(passwordInUse());
    close(intake);
  }

  onMount(() => {
    void study();
    return task.cancel;
  });
</script>

<Dialog title={t('archive-file-title')} size="wide" onclose={close} onsubmit={file}>
  {#if single}
    <div class="row">
      <p class="grow">{single.fileNames.map(visibleName).join(', ')}</p>
      <VerdictBadge verdict={single.verdict} />
    </div>
    {#if single.error}
      <Callout tone="warn">
        <p>{say(single.error)}</p>
        {#if single.error.code.startsWith('pdf-password-')}
          <TextField type="password" label={t('archive-file-password')} bind:value={password} />
          <div><Button onclick={study}>{t('archive-file-password-use')}</Button></div>
        {/if}
      </Callout>
    {/if}
  {:else if suggestion}
    <p>{t('archive-file-many', { count: suggestion.count })}</p>
  {:else if task.running}
    <p class="muted">{t('working')}</p>
  {/if}
  {#if existing}
    {@const title = existing.document.reference.title ?? ''}
    <Callout>
      <p>{t(existing.outcome === 'known' ? 'archive-file-known' : 'archive-file-joins', { title })}</p>
      {#if existing.isDamaged}<p>{t('archive-file-mends')}</p>{/if}
    </Callout>
    {#if existing.outcome === 'joined'}
      <Select
        label={t('archive-file-as')}
        options={WAYS.map((value) => ({ value, label: t(`archive-file-as-${value}`) }))}
        bind:value={way}
      />
    {/if}
  {/if}
  {#if isDescribed}<AttributeFields bind:type bind:values mayDetect={!single} />{/if}
  <TaskStatus {task} />
  {#snippet actions()}
    <Button onclick={() => close()}>{t('cancel')}</Button>
    <Button type="submit" kind="primary" data-first>
      {#if existing?.outcome !== 'known'}{t('archive-file-action')}
      {:else}{t(existing.isDamaged ? 'archive-file-mend' : 'archive-show')}{/if}
    </Button>
  {/snippet}
</Dialog>
