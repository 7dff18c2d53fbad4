<!-- A type of the user's own: which common attributes it cannot do without, and the attributes that it adds. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { untrack } from 'svelte';
  import { COMMON_ATTRIBUTES, DATA_TYPES, type DocumentType, type Label } from '../../electron/api/record.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import Select from '../common/Select.svelte';
  import type { Control } from '../common/task.svelte.ts';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';
  import { archive } from './archive.svelte.ts';
  import { labelOf, typeNamed } from './wording.ts';

  let { type, close }: { type?: DocumentType } & Closes<DocumentType[]> = $props();
  const start = untrack(() => (type ?? typeNamed('general'))?.attributes ?? []).map((one) => ({
    ...one,
    text: labelOf(one),
    format: one.format ?? '',
  }));
  let text = $state(untrack(() => (type ? labelOf(type) : '')));
  const common = $state(start.slice(0, COMMON_ATTRIBUTES.length));
  const own = $state(start.slice(COMMON_ATTRIBUTES.length));

  const dataTypes = $derived(
    DATA_TYPES.filter((one) => one !== 'retention').map((value) => ({
      value,
      label: t(`archive-data-${value}`),
    })),
  );

  /** The name by which the command knows it. It stays when the label changes. */
  function nameFor(label: string, taken: string[]): string {
    const words = label.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    const stem = words
      .join('-')
      .replace(/^(?!\p{L})/u, 'n')
      .slice(0, 56);
    const isTaken = (name: string): boolean =>
      taken.some((one) => one.toLowerCase().replace(/[-_]/g, '') === name.replace(/-/g, ''));
    let name = stem;
    for (let number = 2; isTaken(name); number++) name = `${stem}-${number}`;
    return name;
  }

  function relabelled(label: Label | undefined, typed: string): Label {
    return label && labelOf({ label }) === typed ? label : { en: typed, ru: typed };
  }

  function save(control: Control): Promise<DocumentType[]> {
    const attributes = [...common, ...own.filter((one) => one.text.trim())].map(
      ({ text, format, ...attribute }) => ({
        ...attribute,
        name: attribute.name || nameFor(text, []),
        label: relabelled(attribute.label, text),
        format: format.trim() || undefined,
      }),
    );
    const name =
      type?.name ??
      nameFor(
        text,
        archive.types.map((one) => one.name),
      );
    return call('archive.saveType', { name, label: relabelled(type?.label, text), attributes }, control);
  }

  function addAttribute(): void {
    own.push({
      name: '',
      label: { en: '', ru: '' },
      text: '',
      dataType: 'text',
      format: '',
      requisite: false,
    });
  }
</script>

<FormDialog
  title={t('archive-type-title')}
  size="wide"
  action={t('save')}
  disabled={!text.trim()}
  work={save}
  {close}
>
  <TextField label={t('archive-type-label')} maxlength={120} bind:value={text} />
  <fieldset>
    <legend>{t('archive-type-common')}</legend>
    <div class="common">
      {#each common as attribute (attribute.name)}
        <Checkbox
          label={attribute.text}
          disabled={attribute.name === 'title'}
          bind:checked={attribute.requisite}
        />
      {/each}
    </div>
  </fieldset>
  {#each own as attribute, index (attribute)}
    <div class="attribute">
      <TextField label={t('archive-type-attribute')} maxlength={120} bind:value={attribute.text} />
      <Select label={t('archive-type-data')} options={dataTypes} bind:value={attribute.dataType} />
      <TextField
        label={t('archive-type-format')}
        maxlength={120}
        disabled={attribute.dataType !== 'text'}
        bind:value={attribute.format}
      />
      <div class="row">
        <Checkbox label={t('archive-type-requisite')} bind:checked={attribute.requisite} />
        <Button kind="quiet" icon={Trash} label={t('remove')} onclick={() => own.splice(index, 1)} />
      </div>
    </div>
  {/each}
  {#if own.length > 0}<p class="small muted">{t('archive-type-format-hint')}</p>{/if}
  <div><Button icon={Plus} onclick={addAttribute}>{t('archive-type-add-attribute')}</Button></div>
</FormDialog>

<style>
  .common {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    gap: var(--s2);
  }
  .attribute {
    display: grid;
    grid-template-columns: 2fr 1fr 1fr max-content;
    align-items: end;
    gap: var(--s3);
  }
</style>
