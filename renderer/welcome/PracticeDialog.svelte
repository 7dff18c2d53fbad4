<script lang="ts">
  import type { KeyView } from '../../electron/api/key.ts';
  import { call } from '../bridge/engine.ts';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import Select from '../common/Select.svelte';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';
  import { language } from '../text/language.svelte.ts';

  let { close }: Closes<KeyView> = $props();
  let name = $state(t('practice-default-name'));
  let algorithm = $state<'rsa' | 'gost'>(language.current === 'ru' ? 'gost' : 'rsa');
  let password = $state('');
</script>

<FormDialog
  title={t('welcome-practice')}
  size="narrow"
  action={t('practice-create')}
  work={(control) => call('keys.practice', { name, algorithm, pin: password || undefined }, control)}
  {close}
>
  <p class="muted">{t('practice-text')}</p>
  <TextField label={t('practice-name')} required maxlength={64} bind:value={name} />
  <Select
    label={t('signature-algorithm')}
    options={(['rsa', 'gost'] as const).map((value) => ({ value, label: t(`practice-${value}`) }))}
    bind:value={algorithm}
  />
  <TextField
    label={t('practice-password')}
    type="password"
    placeholder={t('sign-optional')}
    bind:value={password}
  />
</FormDialog>
