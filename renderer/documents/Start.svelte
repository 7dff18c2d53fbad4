<!-- Documents with nothing open: how to begin, and on a first run how to get a key. -->
<script lang="ts">
  import FileText from '@lucide/svelte/icons/file-text';
  import FilePenLine from '@lucide/svelte/icons/file-pen-line';
  import { onMount } from 'svelte';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import EmptyState from '../common/EmptyState.svelte';
  import FileName from '../common/FileName.svelte';
  import { identities } from '../common/identities.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { remember, workspace } from '../common/workspace.svelte.ts';
  import { runCommand } from '../shell/commands.ts';
  import { t } from '../text/index.ts';
  import KeySources from '../welcome/KeySources.svelte';
  import TrustQuestion from '../welcome/TrustQuestion.svelte';
  import { documents } from './documents.svelte.ts';

  const isFirstRun = $derived(identities.all?.length === 0 && !workspace.habits.signer);

  onMount(() => identities.watch());

  async function openSample(): Promise<void> {
    await documents.open([await call('workspace.sample', {})]);
  }
</script>

<div class="page scroll">
  <div class="column stack">
    <div class="target">
      <EmptyState icon={FilePenLine} title={t('documents-empty')} text={t('documents-empty-text')}>
        <Button kind="primary" onclick={() => runCommand('open')}>{t('documents-open')}</Button>
        <Button onclick={() => runCommand('open-folder')}>{t('documents-open-folder')}</Button>
        <Button kind="quiet" onclick={openSample}>{t('documents-sample')}</Button>
      </EmptyState>
    </div>
    <TaskStatus task={documents.listing} />
    <TrustQuestion />
    {#if isFirstRun}
      <div>
        <h2>{t('welcome-title')}</h2>
        <p class="muted">{t('welcome-text')}</p>
      </div>
      <KeySources onadded={(key) => key.practice && openSample()} />
    {/if}
    {#if workspace.recent.length > 0}
      <div>
        <div class="row">
          <h2 class="caption grow">{t('documents-recent')}</h2>
          <Button kind="quiet" onclick={() => remember({ forgetRecent: true })}>
            {t('documents-recent-clear')}
          </Button>
        </div>
        <ul>
          {#each workspace.recent as file (file.handle)}
            <li>
              <button type="button" class="item" onclick={() => documents.open([file])}>
                <FileText size={16} color="var(--muted)" />
                <FileName name={file.name} />
              </button>
            </li>
          {/each}
        </ul>
      </div>
    {/if}
  </div>
</div>

<style>
  .page {
    flex: 1;
    padding: var(--s6);
  }
  .column {
    gap: var(--s4);
    max-width: 760px;
    margin-inline: auto;
  }
  .target {
    margin-bottom: var(--s2);
    padding-block: var(--s5);
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  ul {
    display: grid;
    grid-template-columns: 1fr 1fr;
  }
</style>
