<!-- A page as it was signed beside the page now. Each finding leads to its place. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { ChangePictures } from '../../electron/api/commands/verify.ts';
  import type { FileReport, SignatureReport } from '../../electron/api/report.ts';
  import { call } from '../bridge/engine.ts';
  import { say, t } from '../text/index.ts';
  import ChangedPage from './ChangedPage.svelte';
  import Checkbox from './Checkbox.svelte';
  import Dialog from './Dialog.svelte';
  import type { Closes } from './dialogs.svelte.ts';
  import { Task } from './task.svelte.ts';
  import TaskStatus from './TaskStatus.svelte';

  type Props = { report: FileReport; signature: SignatureReport; password?: string } & Closes<never>;

  let { report, signature, password, close }: Props = $props();
  const findings = $derived(signature.findings.filter(({ check }) => check === 'changes'));
  let chosen = $state.raw(untrack(() => findings.find((finding) => finding.page)));
  const page = $derived(chosen?.page ?? 1);
  let isEnlarged = $state(untrack(() => chosen?.rectangle !== undefined));
  const task = new Task();
  let pictures = $state.raw<ChangePictures>();

  $effect(() => {
    const { file, member, size, sha256 } = report;
    const input = {
      file,
      member,
      size,
      sha256,
      page,
      signedSize: signature.signedSize ?? 0,
      pdfPassword: password,
    };
    pictures = undefined;
    void untrack(() =>
      task.run(async (control) => (pictures = await call('verify.changes', input, control))),
    );
    return task.cancel;
  });
</script>

<Dialog title={t('changes-title')} size="full" onclose={close}>
  <div class="changes">
    <ul class="stack tight scroll" aria-label={t('changes-findings')}>
      {#each findings as finding (finding)}
        <li class={finding.severity}>
          {#if finding.page}
            <button type="button" aria-current={finding === chosen} onclick={() => (chosen = finding)}>
              {say(finding)}
            </button>
          {:else}
            <p>{say(finding)}</p>
          {/if}
        </li>
      {/each}
    </ul>
    <div class="stack tight pages">
      <TaskStatus {task} />
      {#if pictures}
        {@const { signed, later, differences, size } = pictures}
        <div class="row">
          <p class="small muted grow" role="status">
            {t(differences > 0 ? 'changes-outlined' : 'changes-unseen')}
          </p>
          <Checkbox label={t('changes-enlarge')} bind:checked={isEnlarged} />
        </div>
        {@const shared = { size, isEnlarged, place: chosen?.rectangle }}
        <div class="pair">
          <ChangedPage png={signed} title={t('changes-as-signed', { page })} {...shared} />
          <ChangedPage png={later} title={t('changes-now', { page })} {...shared} />
        </div>
      {/if}
    </div>
  </div>
</Dialog>

<style>
  .changes {
    display: grid;
    grid-template: minmax(0, 1fr) / clamp(200px, 22%, 320px) minmax(0, 1fr);
    gap: var(--s4);
    height: calc(100vh - 170px);
  }
  li {
    flex-shrink: 0;
    border-left: 3px solid var(--line-strong);
    overflow-wrap: anywhere;
  }
  li.error {
    border-color: var(--bad);
  }
  li.warning {
    border-color: var(--warn);
  }
  li > * {
    width: 100%;
    padding: var(--s2);
    border: 0;
    outline-offset: -2px;
    background: none;
    color: inherit;
    font: inherit;
    text-align: start;
  }
  button:hover {
    background: var(--hover);
    cursor: pointer;
  }
  button[aria-current='true'] {
    background: var(--accent-soft);
  }
  .pages {
    min-height: 0;
  }
  .pair {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
    min-height: 0;
    gap: var(--s3);
    padding: 0 var(--s3) var(--s3);
    border-radius: var(--radius);
    background: var(--sunken);
  }
</style>
