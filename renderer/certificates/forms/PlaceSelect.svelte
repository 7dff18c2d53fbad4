<script lang="ts">
  import type { TokenView } from '../../../electron/api/key.ts';
  import Select from '../../common/Select.svelte';
  import { t } from '../../text/index.ts';
  import { placeName } from '../../common/places.ts';
  import { writableTokens } from './new-key.svelte.ts';

  let { token = $bindable() }: { token: TokenView | undefined } = $props();

  // A chosen token stays chosen when it is unplugged, so that nothing goes elsewhere unnoticed.
  const tokens = $derived.by(() => {
    const present = writableTokens();
    return token && !present.some(({ uri }) => uri === token?.uri) ? [...present, token] : present;
  });
  const options = $derived(
    [...tokens, undefined].map((one) => ({ value: one?.uri ?? '', label: placeName({ token: one }) })),
  );
</script>

<Select
  label={t('certs-place')}
  {options}
  bind:value={() => token?.uri ?? '', (uri) => (token = tokens.find((one) => one.uri === uri))}
/>
