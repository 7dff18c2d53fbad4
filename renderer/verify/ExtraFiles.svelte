<!-- Files of one kind that a check may use beside the trust store. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import type { FileRef } from '../../electron/api/command.ts';
  import Button from '../common/Button.svelte';
  import { pickForCheck } from '../common/criteria.ts';
  import FileName from '../common/FileName.svelte';
  import { visibleName } from '../common/look.ts';
  import { t } from '../text/index.ts';

  interface Props {
    kind: 'certificates' | 'crls' | 'trust';
    files: FileRef[];
  }

  let { kind, files = $bindable() }: Props = $props();

  const without = (others: FileRef[]): FileRef[] =>
    files.filter(({ handle }) => !others.some((other) => other.handle === handle));

  async function add(): Promise<void> {
    const picked = await pickForCheck(kind);
    files = [...without(picked), ...picked];
  }
</script>

<div class="kind" role="group" aria-label={t(`verify-extra-${kind}`)}>
  <div class="row">
    <div class="grow">
      <p>{t(`verify-extra-${kind}`)}</p>
      <p class="small muted">{t(`verify-extra-${kind}-hint`)}</p>
    </div>
    <Button icon={Plus} onclick={add}>{t('verify-extra-add')}</Button>
  </div>
  {#each files as file (file.handle)}
    <div class="file row">
      <div class="grow"><FileName name={file.name} /></div>
      <Button
        kind="quiet"
        icon={X}
        label="{t('remove')} {visibleName(file.name)}"
        onclick={() => (files = without([file]))}
      />
    </div>
  {/each}
</div>

<style>
  .kind {
    padding-top: var(--s3);
    border-top: 1px solid var(--line);
  }
  .file {
    margin-top: var(--s1);
    padding-left: var(--s2);
    border-radius: var(--radius);
    background: var(--canvas);
  }
</style>
