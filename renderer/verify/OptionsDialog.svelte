<!-- The terms of a check. They last until the window closes, and change no setting. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import Dialog from '../common/Dialog.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import Pair from '../common/Pair.svelte';
  import { isLocked, lockOf, preferences } from '../common/preferences.svelte.ts';
  import Select from '../common/Select.svelte';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';
  import { language } from '../text/language.svelte.ts';
  import { audit, type Options } from './audit.svelte.ts';
  import ExtraFiles from './ExtraFiles.svelte';
  import { readMoment, writeMoment } from './moment.ts';

  let { options, close }: { options: Options } & Closes<Options> = $props();
  const { offline: isAlwaysOffline = false, revocation: usualRevocation = 'try' } = preferences.settings;
  const given = untrack(() => options);
  const edited = $state({
    ...given,
    at: given.at ? writeMoment(given.at, language.current) : '',
    revocation: given.revocation ?? usualRevocation,
    offline: isAlwaysOffline || given.offline,
  });

  let isMomentRefused = $state(false);

  const modes = (['try', 'require', 'off'] as const).map((value) => ({
    value,
    label: t(`settings-revocation-${value}`),
  }));

  /** What agrees with the settings is left to them, so that it follows if they change. */
  function apply(): void {
    const { at, revocation, offline, pdfPassword, ...files } = $state.snapshot(edited);
    const moment = readMoment(at);
    isMomentRefused = at.trim() !== '' && !moment;
    if (isMomentRefused) return;
    close({
      ...files,
      at: moment,
      revocation: revocation === usualRevocation ? undefined : revocation,
      offline: offline && !isAlwaysOffline ? true : undefined,
      pdfPassword: pdfPassword || undefined,
    });
  }
</script>

<Dialog
  title={t('verify-options-title')}
  action={t(audit.files.length > 0 ? 'verify-apply-again' : 'verify-apply')}
  onclose={close}
  onsubmit={apply}
>
  <Pair>
    <TextField
      label={t('verify-moment')}
      hint={t('verify-moment-hint')}
      placeholder={t('verify-moment-form')}
      error={isMomentRefused ? t('verify-moment-bad') : undefined}
      oninput={() => (isMomentRefused = false)}
      bind:value={edited.at}
    />
    <TextField
      type="password"
      label={t('verify-password')}
      hint={t('verify-password-hint')}
      bind:value={edited.pdfPassword}
    />
  </Pair>
  <Select
    label={t('settings-revocation')}
    options={modes}
    bind:value={edited.revocation}
    {...lockOf('revocation')}
  />
  <Checkbox
    label={t('settings-offline')}
    hint={isAlwaysOffline ? t('verify-offline-set') : undefined}
    disabled={isAlwaysOffline}
    bind:checked={edited.offline}
  />
  <ExtraFiles kind="certificates" bind:files={edited.certificates} />
  <ExtraFiles kind="crls" bind:files={edited.crls} />
  {#if !isLocked('roots')}<ExtraFiles kind="trust" bind:files={edited.trust} />{/if}
</Dialog>
