<!-- The steps that a set of authorities, or a download, offers towards settling a "cannot tell". -->
<script lang="ts">
  import { TRUST_SETS } from '../../electron/api/trust-sets.ts';
  import { pickFolder } from '../bridge/files.ts';
  import { t } from '../text/index.ts';
  import Button from './Button.svelte';
  import { confirm } from './dialogs.svelte.ts';
  import { changeSettings, isLocked, preferences } from './preferences.svelte.ts';
  import TaskStatus from './TaskStatus.svelte';
  import { compareHeadRoots, switchSets, updateSets, updating } from './trust-sets.svelte.ts';

  const FINDINGS = {
    russia: { off: 'russian-set-off', incomplete: 'russian-set-incomplete', setting: 'trustRussia' },
    eu: { off: 'eu-set-off', incomplete: 'eu-list-missing', setting: 'trustEu' },
  } as const;

  /** `has` tells whether a doubtful signature has this finding. */
  let { has, onchange }: { has: (code: string) => boolean; onchange: () => unknown } = $props();
  const { offline, fetchIssuers } = $derived(preferences.settings);

  async function take(step: Promise<unknown>): Promise<void> {
    await step;
    onchange();
  }

  async function update(set: keyof typeof FINDINGS): Promise<void> {
    const from = offline ? await pickFolder() : undefined;
    if (from || !offline) await take(updateSets({ set, from }));
  }

  async function allowFetching(): Promise<void> {
    const question = { title: t('sets-fetch'), text: t('sets-fetch-hint'), action: t('sets-fetch-allow') };
    if (await confirm(question)) await take(changeSettings({ fetchIssuers: true }));
  }
</script>

{#each TRUST_SETS as set (set)}
  {@const { off, incomplete, setting } = FINDINGS[set]}
  {#if has(off) && !isLocked(setting)}
    <Button kind="primary" onclick={() => take(switchSets({ [set]: true }))}>{t(`sets-offer-${set}`)}</Button>
  {:else if has(incomplete)}
    <Button disabled={updating.running} onclick={() => update(set)}>
      {t(offline ? 'sets-from-folder' : 'sets-update')}
    </Button>
  {/if}
{/each}
{#if has('head-root-unconfirmed')}
  <Button kind="primary" onclick={() => take(compareHeadRoots())}>{t('sets-compare')}</Button>
{/if}
{#if has('issuer-fetchable') && !fetchIssuers && !offline && !isLocked('fetchIssuers')}
  <Button onclick={allowFetching}>{t('sets-offer-fetch')}</Button>
{/if}
{#if has('issuer-missing') || has('untrusted-root')}<TaskStatus
    task={updating}
    label={t('sets-updating')}
  />{/if}
