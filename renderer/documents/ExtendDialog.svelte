<script lang="ts">
  import { EXTENDED_LEVELS, type ExtendInput } from '../../electron/api/commands/extend.ts';
  import Dialog from '../common/Dialog.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import Select from '../common/Select.svelte';
  import ServiceNeeded from '../common/ServiceNeeded.svelte';
  import { t } from '../text/index.ts';

  let { close }: Closes<ExtendInput['level']> = $props();
  let level = $state<ExtendInput['level']>('LTA');
  const options = $derived(EXTENDED_LEVELS.map((value) => ({ value, label: t(`sign-level-${value}`) })));
</script>

<Dialog
  title={t('extend-title')}
  size="narrow"
  action={t('continue')}
  onclose={close}
  onsubmit={() => close(level)}
>
  <p class="muted">{t('extend-text')}</p>
  <Select label={t('sign-level')} {options} hint={t(`sign-level-${level}-hint`)} bind:value={level} />
  <ServiceNeeded />
</Dialog>
