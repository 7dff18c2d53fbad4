<!-- A PDF's revisions, oldest first. Each can be viewed and saved as it then was. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Eye from '@lucide/svelte/icons/eye';
  import { onMount } from 'svelte';
  import type { AuditRow } from '../../electron/api/commands/audit.ts';
  import type { FileReport } from '../../electron/api/report.ts';
  import { call } from '../bridge/engine.ts';
  import { saveAs } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import { visibleName } from '../common/look.ts';
  import Tag from '../common/Tag.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import VerdictBadge from '../common/VerdictBadge.svelte';
  import { formatDateTime, formatSize, t } from '../text/index.ts';
  import { audit } from './audit.svelte.ts';
  import RevisionDialog from './RevisionDialog.svelte';
  import { revisionsOf, type Revision } from './revisions.ts';
  import { splitPath } from './rows.ts';

  let { row, report }: { row: AuditRow; report: FileReport } = $props();
  const saving = new Task();
  onMount(saving.whileShown);

  function save({ number, size }: Revision): Promise<unknown> {
    const name = splitPath(row.path).name.replace(/(\.pdf)?$/i, `.revision-${number}.pdf`);
    const wanted = { audit: audit.id, key: row.key, size };
    return saving.run((control) =>
      saveAs(name, (destination) => call('audit.revision', { ...wanted, ...destination }, control)),
    );
  }

  async function view(revision: Revision): Promise<void> {
    if (await ask(RevisionDialog, { key: row.key, revision })) await save(revision);
  }
</script>

<h3 class="caption">{t('verify-revisions')}</h3>
<TaskStatus task={saving} />
<ol aria-label={t('verify-revisions')}>
  {#each revisionsOf(report) as revision (revision.size)}
    {@const { number, signatures } = revision}
    <li class={{ signed: signatures.length > 0 }}>
      <div class="row">
        <strong>{t('verify-revision', { number })}</strong>
        <span class="small muted grow">{formatSize(revision.size)}</span>
        <Button
          kind="quiet"
          icon={Eye}
          label={t('verify-revision-view', { number })}
          onclick={() => view(revision)}
        />
        <Button
          kind="quiet"
          icon={Download}
          label={t('verify-revision-save', { number })}
          onclick={() => save(revision)}
        />
      </div>
      {#each signatures as { kind, signer, verdict, ...times }, index (index)}
        {@const time = times.statedTime ?? times.provenTime ?? times.claimedTime}
        <p>{visibleName(signer?.name ?? t('signature-unknown-signer'))}</p>
        <div class="row wrap">
          <VerdictBadge {verdict} />
          {#if kind === 'timestamp'}<Tag>{t('signature-timestamp')}</Tag>{/if}
          {#if signer?.practice}<Tag tone="warn">{t('practice')}</Tag>{/if}
          {#if time}<span class="small muted">{formatDateTime(time)}</span>{/if}
        </div>
      {:else}
        <p class="small muted">{t(number === 1 ? 'verify-revision-first' : 'verify-revision-unsigned')}</p>
      {/each}
    </li>
  {/each}
</ol>

<style>
  li {
    position: relative;
    padding: 0 0 var(--s3) var(--s5);
  }
  li > .row:first-child :global(button:last-child) {
    margin-left: calc(-1 * var(--s2));
  }
  p + .row {
    row-gap: 2px;
    margin-top: 2px;
  }
  li::before,
  li:not(:last-child)::after {
    position: absolute;
    content: '';
  }
  li::before {
    top: 10px;
    left: 0;
    width: 10px;
    height: 10px;
    border: 2px solid var(--line-strong);
    border-radius: 50%;
  }
  .signed::before {
    border-color: var(--accent);
    background: var(--accent);
  }
  li::after {
    inset: 22px auto -8px 4px;
    width: 2px;
    background: var(--line);
  }
</style>
