<script lang="ts">
  import { onMount } from 'svelte';
  import { SET_SWITCHES, TRUST_SETS, type TrustSet } from '../../electron/api/trust-sets.ts';
  import { pickFolder } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import { isLocked, lockOf, preferences } from '../common/preferences.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import {
    compareHeadRoots,
    loadTrustSets,
    switchSets,
    trustSets,
    updateSets,
    updating,
  } from '../common/trust-sets.svelte.ts';
  import { say, t } from '../text/index.ts';

  // What keeps them from being read is told above, with the other damage.
  onMount(() => void loadTrustSets().catch(() => {}));

  async function updateFromFolder(set: TrustSet): Promise<void> {
    const from = await pickFolder();
    if (from) await updateSets({ set, from });
  }
</script>

{#each TRUST_SETS as set (set)}
  {@const name = say({ code: `trust-set-${set}`, params: {} })}
  {@const status = trustSets.all.find((one) => one.set === set)}
  {@const isOn = !isLocked('roots') && preferences.settings[SET_SWITCHES[set]] === true}
  <div class="stack tight" role="group" aria-label={name}>
    <Checkbox
      label={name}
      hint={isLocked('roots') ? t('settings-locked') : say({ code: `trust-set-${set}-limits`, params: {} })}
      checked={isOn}
      disabled={isLocked('roots')}
      onchange={(enabled) => switchSets({ [set]: enabled })}
      {...lockOf(SET_SWITCHES[set])}
    />
    {#if isOn && status}
      {@const { certificates: count, updatedAt: time } = status}
      {@const problems = [...(trustSets.problems[set] ?? []), ...status.warnings.map(say)]}
      <div class="details stack tight">
        <p class="small">
          {say(
            count > 0 && time
              ? { code: 'trust-set-held', params: { count, time } }
              : { code: 'trust-set-empty', params: {} },
          )}
        </p>
        {#if problems.length > 0}
          <Callout tone="warn">
            {#each problems as problem, index (index)}<p class="small">{problem}</p>{/each}
          </Callout>
        {/if}
        <div class="row wrap">
          <Button
            disabled={updating.running || preferences.settings.offline}
            onclick={() => updateSets({ set })}
          >
            {t('sets-update')}
          </Button>
          <Button disabled={updating.running} onclick={() => updateFromFolder(set)}>
            {t('sets-from-folder')}
          </Button>
          {#if status.unconfirmed.length > 0}<Button onclick={compareHeadRoots}>
              {t('sets-compare')}
            </Button>{/if}
        </div>
      </div>
    {/if}
  </div>
{/each}
<TaskStatus task={updating} label={t('sets-updating')} />

<style>
  .details {
    padding-left: var(--s5);
  }
</style>
