<script lang="ts">
  import Dialog from '../common/Dialog.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import { visibleName } from '../common/look.ts';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';

  let { name, isRefused, close }: { name: string; isRefused: boolean } & Closes<string> = $props();
  let password = $state('');
</script>

<Dialog
  title={t('archive-file-password')}
  size="narrow"
  action={t('archive-file-password-use')}
  disabled={password === ''}
  onclose={close}
  onsubmit={() => close(password)}
>
  <TextField
    type="password"
    label={t('archive-password-of', { name: visibleName(name) })}
    error={isRefused ? t('pages-password-wrong') : undefined}
    bind:value={password}
  />
</Dialog>
