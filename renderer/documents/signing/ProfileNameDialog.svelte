<script lang="ts">
  import Dialog from '../../common/Dialog.svelte';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import TextField from '../../common/TextField.svelte';
  import { t } from '../../text/index.ts';

  let { name, taken, close }: { name: string; taken: string[] } & Closes<string> = $props();
</script>

<Dialog
  title={t('profile-title')}
  size="narrow"
  action={t('save')}
  onclose={close}
  onsubmit={() => close(name.trim())}
>
  <TextField
    label={t('profile-name')}
    hint={t(taken.includes(name.trim()) ? 'profile-taken' : 'profile-hint')}
    required
    maxlength={200}
    bind:value={name}
  />
</Dialog>
