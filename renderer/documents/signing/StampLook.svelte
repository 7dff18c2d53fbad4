<!-- The stamp's template, and the logo or handwriting that goes with it. -->
<script lang="ts">
  import ImageIcon from '@lucide/svelte/icons/image';
  import X from '@lucide/svelte/icons/x';
  import type { FileRef } from '../../../electron/api/command.ts';
  import { STAMP_TEMPLATES, type StampTemplate } from '../../../electron/api/commands/sign.ts';
  import { call } from '../../bridge/engine.ts';
  import { pickFile } from '../../bridge/files.ts';
  import Button from '../../common/Button.svelte';
  import { visibleName } from '../../common/look.ts';
  import Select from '../../common/Select.svelte';
  import { Task } from '../../common/task.svelte.ts';
  import TaskStatus from '../../common/TaskStatus.svelte';
  import { t } from '../../text/index.ts';
  import { language } from '../../text/language.svelte.ts';

  interface Look {
    template?: StampTemplate;
    image?: FileRef;
  }

  let { template, image, onchange }: Look & { onchange: (look: Look) => unknown } = $props();
  const keeping = new Task();
  const usual = $derived(language.current === 'ru' ? 'russian' : 'international');
  const options = $derived(
    STAMP_TEMPLATES.map((value) => ({
      value,
      label: t(`stamp-template-${value}`),
      disabled: value === 'image' && !image,
    })),
  );

  async function choose(): Promise<void> {
    const chosen = await pickFile(['png', 'jpg', 'jpeg']);
    const kept = chosen && (await keeping.run(() => call('workspace.keepPicture', { file: chosen })));
    if (kept) onchange({ template, image: kept });
  }
</script>

<Select
  label={t('stamp-template')}
  value={template ?? usual}
  {options}
  onchange={(chosen) => onchange({ template: chosen, image })}
/>
<div class="row">
  {#if image}
    <ImageIcon size={16} />
    <span class="truncate grow">{visibleName(image.name)}</span>
    <Button
      kind="quiet"
      icon={X}
      label={t('stamp-image-remove')}
      onclick={() => onchange({ template: template === 'image' ? usual : template, image: undefined })}
    />
  {:else}
    <Button icon={ImageIcon} onclick={choose}>{t('stamp-image')}</Button>
  {/if}
</div>
<TaskStatus task={keeping} />
