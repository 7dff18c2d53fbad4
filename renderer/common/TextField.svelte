<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import Field, { type Labelling } from './Field.svelte';

  interface Props extends Labelling, HTMLInputAttributes {
    value?: string;
  }

  let { label, hint, error, hideLabel, value = $bindable(), ...rest }: Props = $props();
  /** A browser takes spaces alone for a value. */
  const pattern = $derived(rest.required && rest.type !== 'password' ? '.*\\S.*' : undefined);
  let input = $state<HTMLInputElement>();

  export function focus(): void {
    input?.focus();
    input?.select();
  }
</script>

<Field {label} {hint} {error} {hideLabel}>
  {#snippet children(attributes)}
    <input
      class="control"
      autocomplete="off"
      {pattern}
      {...attributes}
      {...rest}
      bind:value
      bind:this={input}
    />
  {/snippet}
</Field>
