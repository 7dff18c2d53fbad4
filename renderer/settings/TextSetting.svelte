<!-- A setting that is typed. It is saved on Enter or on leaving the field, if it has the right form. -->
<script lang="ts">
  import * as v from 'valibot';
  import { Settings } from '../../electron/api/commands/settings.ts';
  import { changeSettings, lockOf, preferences } from '../common/preferences.svelte.ts';
  import TextField from '../common/TextField.svelte';

  interface Props {
    name: 'tsa' | 'tsaPolicy' | 'proxy';
    label: string;
    hint: string;
    /** Says what the right form is. */
    refusal: string;
  }

  let { name, label, hint, refusal }: Props = $props();
  let isRefused = $state(false);

  async function save(text: string): Promise<void> {
    const change = { [name]: text.trim() };
    isRefused = !v.is(Settings, change);
    if (!isRefused) await changeSettings(change);
  }
</script>

<TextField
  {label}
  {hint}
  error={isRefused ? refusal : undefined}
  spellcheck={false}
  value={preferences.settings[name] ?? ''}
  onchange={(event) => save(event.currentTarget.value)}
  {...lockOf(name)}
/>
