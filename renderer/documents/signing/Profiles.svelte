<!-- Saved ways of signing: a chooser above the form, which is given the function that saves one. -->
<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import { onMount, type Snippet } from 'svelte';
  import type { SignProfile } from '../../../electron/api/commands/sign.ts';
  import { call } from '../../bridge/engine.ts';
  import Button from '../../common/Button.svelte';
  import { ask, confirm } from '../../common/dialogs.svelte.ts';
  import { preferences } from '../../common/preferences.svelte.ts';
  import Select from '../../common/Select.svelte';
  import { t } from '../../text/index.ts';
  import type { Choices } from './choices.svelte.ts';
  import ProfileNameDialog from './ProfileNameDialog.svelte';

  let { choices, children }: { choices: Choices; children: Snippet<[save: () => unknown]> } = $props();
  let profiles = $state.raw<SignProfile[]>([]);
  const chosen = $derived(choices.profile?.name ?? '');

  onMount(async () => (profiles = await call('sign.profiles', {})));

  function adopt(name: string): void {
    const profile = profiles.find((one) => one.name === name);
    if (profile) choices.adopt(profile);
    else choices.reset();
  }

  async function save(): Promise<void> {
    const name = await ask(ProfileNameDialog, { name: chosen, taken: profiles.map((one) => one.name) });
    if (!name) return;
    profiles = await call('sign.saveProfile', choices.toProfile(name));
    choices.profile = profiles.find((one) => one.name === name);
  }

  async function remove(): Promise<void> {
    const text = t('profile-delete-text', { name: chosen });
    if (!(await confirm({ title: t('profile-delete'), text, action: t('delete'), danger: true }))) return;
    profiles = await call('sign.deleteProfile', { name: chosen });
    choices.reset();
  }
</script>

{#if profiles.length > 0}
  {@const options = [
    { value: '', label: t('profile-none') },
    ...profiles.map(({ name }) => ({ value: name, label: name })),
  ]}
  <div class="chooser row">
    <div class="grow">
      <Select
        label={t('profile')}
        {options}
        hint={preferences.locks.profiles.includes(chosen) ? t('settings-locked') : undefined}
        value={chosen}
        onchange={adopt}
      />
    </div>
    {#if chosen && !preferences.locks.profiles.includes(chosen)}<Button
        kind="quiet"
        icon={Trash}
        label={t('profile-delete')}
        onclick={remove}
      />{/if}
  </div>
{/if}
{@render children(save)}

<style>
  .chooser {
    align-items: flex-end;
  }
</style>
