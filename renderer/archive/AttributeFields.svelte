<!-- A type, and a field for each attribute that it defines. -->
<script lang="ts">
  import type { AttributeDefinition } from '../../electron/api/record.ts';
  import Select from '../common/Select.svelte';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';
  import { labelOf, phrase, typeNamed, typeOptions } from './wording.ts';

  interface Props {
    /** Empty where each file is to get the type that it suggests. */
    type: string;
    values: Record<string, string>;
    mayDetect?: boolean;
  }

  let { type = $bindable(), values = $bindable(), mayDetect = false }: Props = $props();
  const attributes = $derived(typeNamed(type || 'general')?.attributes ?? []);
  const options = $derived([
    ...(mayDetect ? [{ value: '', label: t('archive-file-detect') }] : []),
    ...typeOptions(),
  ]);

  function exampleOf({ dataType, format }: AttributeDefinition): string | undefined {
    return dataType === 'date' || dataType === 'retention' ? t(`archive-${dataType}-example`) : format;
  }
</script>

{#snippet field(attribute: AttributeDefinition)}
  <TextField
    label={`${labelOf(attribute)}${attribute.requisite ? ' *' : ''}`}
    aria-required={attribute.requisite}
    placeholder={exampleOf(attribute)}
    bind:value={
      () => (Object.hasOwn(values, attribute.name) ? values[attribute.name] : ''),
      (value = '') => (values = { ...values, [attribute.name]: value })
    }
  />
{/snippet}

<div class="fields">
  {#each attributes as attribute, index (attribute.name)}
    <div class={{ whole: index === 0 }}>{@render field(attribute)}</div>
    {#if index === 0}<Select label={phrase('column-type')} {options} bind:value={type} />{/if}
  {/each}
</div>
<p class="small muted">{t('archive-requisite-hint')}</p>

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: var(--s3);
  }
  .whole {
    grid-column: 1 / -1;
  }
</style>
