<!-- Asked when a new signature would become one more file beside earlier ones. -->
<script lang="ts">
  import type { FileReport } from '../../../electron/api/report.ts';
  import Button from '../../common/Button.svelte';
  import Dialog from '../../common/Dialog.svelte';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import { visibleName } from '../../common/look.ts';
  import Select from '../../common/Select.svelte';
  import { t } from '../../text/index.ts';

  let { messages, close }: Closes<FileReport | 'apart'> & { messages: FileReport[] } = $props();
  let place = $state(0);
  const files = $derived(messages.map(({ file }, value) => ({ value, label: visibleName(file.name) })));
</script>

<Dialog title={t('sign-already-title')} onclose={close} onsubmit={() => close(messages[place])}>
  <p>{t('sign-already-text', { name: files[place]?.label ?? '' })}</p>
  {#if files.length > 1}<Select label={t('cosign-file')} options={files} bind:value={place} />{/if}
  {#snippet actions()}
    <Button onclick={() => close('apart')}>{t('sign-already-apart')}</Button>
    <Button type="submit" kind="primary">{t('sign-already-join')}</Button>
  {/snippet}
</Dialog>
