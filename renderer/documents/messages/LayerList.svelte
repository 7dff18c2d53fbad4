<!-- The layers around a document, outermost first. The file's own signatures are listed already. -->
<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import LockOpen from '@lucide/svelte/icons/lock-open';
  import Package from '@lucide/svelte/icons/package';
  import NextSteps from '../../common/NextSteps.svelte';
  import SignatureList from '../../common/SignatureList.svelte';
  import TaskStatus from '../../common/TaskStatus.svelte';
  import { formatAlgorithm, t } from '../../text/index.ts';
  import type { OpenDocument } from '../open-document.svelte.ts';

  let { document }: { document: OpenDocument } = $props();
  const { opened, task, verdicts } = $derived(document.contents);
  const report = $derived(document.ownReport);
</script>

<TaskStatus {task} />
{#each document.innerLayers as layer, index (index)}
  {#if layer.kind === 'signed'}
    <h2 class="caption">{t('contents-signatures')}</h2>
    <SignatureList signatures={layer.signatures} certificates={layer.certificates} />
    {#if report}<NextSteps
        report={{ ...report, ...layer, inner: undefined }}
        offline={document.offline}
        onretry={(more) => document.load(more)}
      />{/if}
  {:else if layer.kind === 'encrypted'}
    <p class="row">
      <LockOpen size={16} color="var(--muted)" /><span class="grow">
        {t('contents-encrypted', { cipher: formatAlgorithm(layer.cipher) })}
      </span>
    </p>
    {#if !layer.authenticated && verdicts.length === 0}<p class="small muted">
        {t('contents-unauthenticated')}
      </p>{/if}
  {:else}
    <p class="row">
      <Package size={16} color="var(--muted)" /><span class="grow">{t(`contents-${layer.kind}`)}</span>
    </p>
  {/if}
{/each}
{#if opened?.locked}
  <p class="row">
    <Lock size={16} color="var(--muted)" /><span class="grow">
      {t('contents-recipients', { count: opened.locked.recipients })}
    </span>
  </p>
{:else if opened && verdicts.length === 0}
  <p class="muted">{t('contents-unsigned')}</p>
{/if}
