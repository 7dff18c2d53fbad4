<script lang="ts">
  import { isNumberField, MAX_FIELD_LENGTH, problemWith } from '../../../electron/api/subject.ts';
  import Pair from '../../common/Pair.svelte';
  import TextField from '../../common/TextField.svelte';
  import { say, t } from '../../text/index.ts';
  import { MAIN_FIELDS, MORE_FIELDS, type FieldLabel, type SubjectForm } from './subject.ts';

  let { form = $bindable() }: { form: SubjectForm } = $props();
  /** A half-typed number is not yet a mistake. */
  let typing = $state<FieldLabel>();

  function problemOf(label: FieldLabel): string {
    const problem = form[label]?.trim() && problemWith({ label, value: form[label] });
    return problem ? say(problem) : '';
  }

  function reveal(event: Event & { currentTarget: HTMLInputElement }): void {
    typing = undefined;
    event.currentTarget.closest('details')?.setAttribute('open', '');
  }
</script>

{#snippet field(label: FieldLabel)}
  <TextField
    label={t(`certs-field-${label}`)}
    error={typing === label ? undefined : problemOf(label)}
    required={label === 'CN'}
    placeholder={label === 'C' ? t('certs-country-example') : undefined}
    maxlength={MAX_FIELD_LENGTH}
    inputmode={isNumberField(label) ? 'numeric' : undefined}
    bind:value={form[label]}
    oninput={() => (typing = label)}
    onblur={() => (typing = undefined)}
    oninvalid={reveal}
    {@attach (input: HTMLInputElement) => input.setCustomValidity(problemOf(label))}
  />
{/snippet}

{@render field('CN')}
{@render field('O')}
<Pair>
  {#each MAIN_FIELDS as label (label)}{@render field(label)}{/each}
</Pair>
<details>
  <summary class="more">{t('certs-fields-more')}</summary>
  <Pair>
    {#each MORE_FIELDS as label (label)}{@render field(label)}{/each}
  </Pair>
</details>

<style>
  details[open] summary {
    margin-bottom: var(--s3);
  }
</style>
