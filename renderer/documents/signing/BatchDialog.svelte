<script lang="ts">
  import { untrack } from 'svelte';
  import type { StampPlace } from '../../../electron/api/commands/sign.ts';
  import Button from '../../common/Button.svelte';
  import Checkbox from '../../common/Checkbox.svelte';
  import Dialog from '../../common/Dialog.svelte';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import Select from '../../common/Select.svelte';
  import Tag from '../../common/Tag.svelte';
  import TaskStatus from '../../common/TaskStatus.svelte';
  import TextField from '../../common/TextField.svelte';
  import { say, t } from '../../text/index.ts';
  import type { OpenDocument } from '../open-document.svelte.ts';
  import { Batch } from './batch.svelte.ts';
  import SignForm from './SignForm.svelte';

  let { documents, close }: { documents: OpenDocument[] } & Closes<never> = $props();
  const batch = new Batch(untrack(() => documents));
  const { choices, task } = batch;

  /** The last one that the habits or a profile gave, so that the user can come back to it. */
  let lastPlace = $state.raw<StampPlace>();
  $effect.pre(() => {
    if (choices.options.stamp?.kind === 'box') lastPlace = choices.options.stamp;
  });
  const places = $derived([
    { value: 'auto' as const, label: t('stamp-place-auto') },
    ...(lastPlace ? [{ value: 'box' as const, label: t('stamp-place-last') }] : []),
    { value: 'none' as const, label: t('stamp-place-none') },
  ]);

  async function finish(): Promise<void> {
    // Files that are being written must be accounted for before the dialog goes.
    if (task.running) return task.cancel();
    if (await batch.deliver()) close();
  }
</script>

<Dialog
  title={t('batch-title')}
  size="wide"
  onclose={finish}
  onsubmit={() => (batch.waiting.length > 0 ? batch.sign() : finish())}
>
  <div class="columns">
    <div class="stack scroll" inert={task.running}>
      <SignForm {choices} kind="batch">
        {#snippet stamp()}
          <Select
            label={t('stamp-place')}
            options={places}
            value={choices.options.stamp?.kind ?? 'none'}
            onchange={(kind) => (choices.options.stamp = kind === 'box' ? lastPlace : { kind })}
          />
        {/snippet}
      </SignForm>
    </div>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <ul class="scroll" aria-label={t('documents-files')} tabindex="0">
      {#each batch.items as item (item)}
        {@const error = item.result?.error ?? item.refusal}
        {@const remarks = error ? [error] : (item.result?.warnings ?? [])}
        {@const isSigned = item.result?.status === 'signed'}
        <li>
          <div class="row">
            <div class="grow">
              <Checkbox label={item.name} disabled={isSigned || task.running} bind:checked={item.included} />
            </div>
            {#if isSigned}<Tag tone="good">{t('batch-signed')}</Tag>{:else if error}<Tag tone="bad">
                {t('batch-failed')}
              </Tag>{/if}
          </div>
          {#each remarks as remark, index (index)}
            <p class="small muted">{say(remark)}</p>
          {/each}
        </li>
      {/each}
    </ul>
  </div>
  {#if batch.wantsPassword}
    <TextField label={t('batch-password')} type="password" bind:value={batch.password} />
  {/if}
  <TaskStatus {task} label={t('sign-running')} />
  {#snippet actions()}
    {@const count = batch.waiting.length}
    {@const done = batch.outputs.length}
    <span class="muted grow" role="status">{done > 0 ? t('batch-tally', { count: done }) : ''}</span>
    {#if count > 0 || done === 0}
      <Button onclick={finish}>{t(done > 0 ? 'done' : 'cancel')}</Button>
      <Button type="submit" kind="primary" disabled={count === 0 || !choices.identity || task.running}>
        {t('batch-sign', { count })}
      </Button>
    {:else}
      <Button type="submit" kind="primary">{t('done')}</Button>
    {/if}
  {/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template: minmax(0, 1fr) / 300px 1fr;
    gap: var(--s4);
    height: min(420px, 56vh);
  }
  .columns > div {
    padding: 0 var(--s1) var(--s1) 3px;
  }
  ul {
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  li {
    padding: var(--s1) var(--s3);
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
    content-visibility: auto;
    contain-intrinsic-size: auto 24px;
  }
  p {
    padding-left: var(--s5);
  }
</style>
