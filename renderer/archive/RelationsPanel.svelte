<script lang="ts">
  import Unlink from '@lucide/svelte/icons/unlink';
  import type { DocumentRecord, Relation } from '../../electron/api/record.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import { toastError } from '../common/toasts.svelte.ts';
  import { t } from '../text/index.ts';
  import { archive } from './archive.svelte.ts';
  import RelationDialog from './RelationDialog.svelte';
  import Section from './Section.svelte';
  import { phrase } from './wording.ts';

  let { record }: { record: DocumentRecord } = $props();

  function remove({ kind, direction, id }: Relation): void {
    const [from, to] = direction === 'from' ? [record.id, id] : [id, record.id];
    call('archive.relate', { id: from, relation: { kind, id: to }, remove: true }).then(
      archive.changed,
      toastError,
    );
  }
</script>

<Section title={t('archive-relations')}>
  {#snippet tools()}
    <Button onclick={() => ask(RelationDialog, { document: record }).then(archive.changed)}>
      {t('archive-relate')}
    </Button>
  {/snippet}
  {#each record.relations as relation, index (index)}
    <div class="row">
      <p class="grow">
        <span class="muted">{phrase(`relation-${relation.direction}-${relation.kind}`)}</span>
        {#if relation.title === undefined}
          {t('archive-relation-absent')}
        {:else}
          <button type="button" onclick={() => archive.show(relation.id)}>{relation.title}</button>
        {/if}
      </p>
      <Button
        kind="quiet"
        icon={Unlink}
        label={t('archive-relation-remove')}
        onclick={() => remove(relation)}
      />
    </div>
  {/each}
</Section>

<style>
  p button {
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent);
    text-align: start;
    text-decoration: underline;
    cursor: pointer;
  }
</style>
