<script lang="ts">
  import {
    REPORT_FORMATS,
    type ReportFormat,
    type WrittenReport,
  } from '../../electron/api/commands/verify.ts';
  import type { Identity, KeyUse } from '../../electron/api/key.ts';
  import { call } from '../bridge/engine.ts';
  import { saveAs } from '../bridge/files.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import KeyPicker from '../common/KeyPicker.svelte';
  import { withPin } from '../common/pin.ts';
  import { toastSaved } from '../common/saved.ts';
  import Select from '../common/Select.svelte';
  import type { Control } from '../common/task.svelte.ts';
  import { toastWarnings } from '../common/toasts.svelte.ts';
  import { say, t, today } from '../text/index.ts';
  import { language as windowLanguage } from '../text/language.svelte.ts';
  import { audit } from './audit.svelte.ts';

  const LANGUAGES = [
    { value: 'ru' as const, label: 'Русский' },
    { value: 'en' as const, label: 'English' },
  ];

  let { close }: Closes<WrittenReport> = $props();
  let format = $state<ReportFormat>('pdf');
  let language = $state(windowLanguage.current);
  let wantsSignature = $state(false);
  let identity = $state.raw<Identity>();
  const isSigned = $derived(wantsSignature && format === 'pdf');

  async function save(control: Control): Promise<WrittenReport | undefined> {
    const key = isSigned ? identity?.key : undefined;
    const name = `${t('verify-report-name')} ${today()}.${format}`;
    const written = await saveAs(name, (destination) => {
      const write = (signer?: KeyUse): Promise<WrittenReport> =>
        call('audit.report', { audit: audit.id, format, language, signer, ...destination }, control);
      return key ? withPin(key, write) : write();
    });
    if (!written) return undefined;
    toastSaved(t(key ? 'verify-report-signed' : 'verify-report-saved'), written.output);
    toastWarnings(written.warnings.map(say));
    return written;
  }
</script>

<FormDialog
  title={t('verify-report-title')}
  action={t(isSigned ? 'verify-sign-and-save' : 'verify-save')}
  disabled={isSigned && !identity}
  work={save}
  {close}
>
  <p class="muted">{t('verify-report-text', { count: audit.rows.length })}</p>
  <Select
    label={t('verify-format')}
    options={REPORT_FORMATS.map((value) => ({ value, label: t(`verify-format-${value}`) }))}
    bind:value={format}
  />
  <Select label={t('verify-language')} options={LANGUAGES} bind:value={language} />
  {#if format === 'pdf'}<Checkbox label={t('verify-sign')} bind:checked={wantsSignature} />{/if}
  {#if isSigned}
    <KeyPicker bind:value={identity} />
  {/if}
</FormDialog>
