<!-- Asked until it is answered, here or anywhere else: whose signatures will be checked? -->
<script lang="ts">
  import { SET_SWITCHES, TRUST_SETS } from '../../electron/api/trust-sets.ts';
  import Button from '../common/Button.svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import { isLocked, preferences } from '../common/preferences.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { switchSets, updating } from '../common/trust-sets.svelte.ts';
  import { say, t } from '../text/index.ts';

  const chosen = $state({ russia: false, eu: false });
  const isUnanswered = $derived(
    !isLocked('roots') && TRUST_SETS.every((set) => preferences.settings[SET_SWITCHES[set]] === undefined),
  );
</script>

{#if isUnanswered}
  <section class="stack" aria-labelledby="trust-question">
    <div>
      <h2 id="trust-question">{t('sets-question')}</h2>
      <p class="muted">{t('sets-question-text')}</p>
    </div>
    {#each TRUST_SETS as set (set)}
      <Checkbox
        label={say({ code: `trust-set-${set}`, params: {} })}
        hint={say({ code: `trust-set-${set}-limits`, params: {} })}
        bind:checked={chosen[set]}
      />
    {/each}
    <div class="row">
      <Button onclick={() => switchSets({ ...chosen })}>
        {t(chosen.russia || chosen.eu ? 'sets-answer' : 'sets-neither')}
      </Button>
    </div>
  </section>
{/if}
<TaskStatus task={updating} label={t('sets-updating')} />
