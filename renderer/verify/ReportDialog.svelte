<script lang="ts">
  import { onDestroy } from 'svelte';
  import {
    REPORT_FORMATS,
    type ReportFormat,
    type WrittenReport,
  } from '../../electron/api/commands/verify.ts';
  import type { Identity, KeyUse } from '../../electron/api/key.ts';
  import { call } from '../bridge/engine.ts';
  import { isDesktop, reveal, saveAs } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import Dialog from '../common/Dialog.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import KeyPicker from '../common/KeyPicker.svelte';
  import { withPin } from '../common/pin.ts';
  import Select from '../common/Select.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { toast, toastWarnings } from '../common/toasts.svelte.ts';
  import { workspace } from '../common/workspace.svelte.ts';
  import { say, t } from '../text/index.ts';
  import { language as windowLanguage } from '../text/language.svelte.ts';
  import { audit } from './audit.svelte.ts';

  const LANGUAGES = [
    { value: 'ru' as const, label: 'Русский' },
    { value: 'en' as const, label: 'English' },
  ];

  let { close }: Closes<never> = $props();
  const task = new Task();
  let format = $state<ReportFormat>('pdf');
  let language = $state(windowLanguage.current);
  let wantsSignature = $state(false);
  let identity = $state.raw<Identity>();
  const isSigned = $derived(wantsSignature && format === 'pdf');

  async function save(): Promise<void> {
    const key = isSigned ? identity?.key : undefined;
    const name = `${t('verify-report-name')} ${new Date().toLocaleDateString('sv')}.${format}`;
    const written = await task.run((control) =>
      saveAs(name, (destination) => {
        const write = (signer?: KeyUse): Promise<WrittenReport> =>
          call('audit.report', { audit: audit.id, format, language, signer, ...destination }, control);
        return key ? withPin(key, write) : write();
      }),
    );
    if (!written) return;
    close();
    const action = isDesktop ? { label: t('show-in-folder'), run: () => reveal(written.output) } : undefined;
    toast(t(key ? 'verify-report-signed' : 'verify-report-saved'), { action });
    toastWarnings(written.warnings.map(say));
  }

  onDestroy(task.cancel);
</script>

<Dialog title={t('verify-report-title')} onclose={close} onsubmit={save}>
  <p class="muted">{t('verify-report-text', { count: audit.rows.length })}</p>
  <Select
    label={t('verify-format')}
    options={REPORT_FORMATS.map((value) => ({ value, label: t(`verify-format-${value}`) }))}
    bind:value={format}
  />
  <Select label={t('verify-language')} options={LANGUAGES} bind:value={language} />
  {#if format === 'pdf'}<Checkbox label={t('verify-sign')} bind:checked={wantsSignature} />{/if}
  {#if isSigned}
    <KeyPicker
      bind:value={identity}
      preferred={workspace.habits.signer}
      filter={({ certificate }) => certificate.canSign}
    />
  {/if}
  <TaskStatus {task} label={t('verify-report-writing')} />
  {#snippet actions()}
    <Button onclick={() => close()}>{t('cancel')}</Button>
    <Button kind="primary" type="submit" disabled={task.running || (isSigned && !identity)}>
      {t(isSigned ? 'verify-sign-and-save' : 'verify-save')}
    </Button>
  {/snippet}
</Dialog>
