<script lang="ts">
  import PenLine from '@lucide/svelte/icons/pen-line';
  import Save from '@lucide/svelte/icons/save';
  import { onMount, untrack } from 'svelte';
  import { isDesktop } from '../../bridge/files.ts';
  import Button from '../../common/Button.svelte';
  import Callout from '../../common/Callout.svelte';
  import ErrorNote from '../../common/ErrorNote.svelte';
  import TaskStatus from '../../common/TaskStatus.svelte';
  import TextField from '../../common/TextField.svelte';
  import { say, t } from '../../text/index.ts';
  import DocumentActions from '../DocumentActions.svelte';
  import SignForm from './SignForm.svelte';
  import type { Signing } from './signing.svelte.ts';
  import StampPlace from './StampPlace.svelte';

  /** These can be put right when signing: by a save dialog, and in the page view. */
  const NOT_YET_ERRORS = ['file-exists', 'pdf-password-needed', 'pdf-password-wrong'];

  let { signing }: { signing: Signing } = $props();
  const { choices, document, task } = $derived(signing);

  let isPasswordRefused = $state(false);

  const foreseen = $derived(signing.checking.error ?? signing.file?.error);
  const obstacle = $derived(foreseen && !NOT_YET_ERRORS.includes(foreseen.code) ? foreseen : undefined);
  const problem = $derived(task.error ?? obstacle);
  const warnings = $derived([...(signing.check?.warnings ?? []), ...(signing.file?.warnings ?? [])]);
  const isReady = $derived(choices.identity !== undefined && document.fixed !== undefined);
  /** All that the check's answer depends on. Dragging the stamp and typing a reason are not part of it. */
  const question = $derived.by(() => {
    const { stamp, reason, location, contact, ...rest } = choices.options;
    return JSON.stringify([document.fixed, document.password, choices.identity?.key, stamp?.kind, rest]);
  });

  onMount(() => task.whileShown());
  $effect.pre(() => {
    if (document.fixed) untrack(() => signing.prepare());
  });
  $effect(() => {
    void question;
    untrack(() => {
      task.error = undefined;
      void signing.refresh();
    });
  });

  async function tryPassword(password: string): Promise<void> {
    isPasswordRefused = password !== '' && !(await signing.tryOwnerPassword(password));
  }
</script>

<div class="body stack scroll">
  <SignForm {choices} kind={document.fixed?.kind === 'pdf' ? 'pdf' : 'other'} pdf={signing.pdf}>
    {#snippet stamp()}<StampPlace {signing} />{/snippet}
  </SignForm>
  {#if document.reports && !document.isSigned}<DocumentActions {document} />{/if}
</div>
<div class="foot stack scroll">
  {#each warnings as warning, index (index)}<Callout tone="warn">{say(warning)}</Callout>{/each}
  {#if task.running}<TaskStatus {task} label={t('sign-running')} />{/if}
  <ErrorNote error={problem}>
    {#if problem?.code === 'file-changed'}
      <div><Button onclick={() => document.load()}>{t('documents-reopen')}</Button></div>
    {/if}
  </ErrorNote>
  {#if problem?.code === 'pdf-permission-signing'}
    <TextField
      label={t('sign-owner-password')}
      type="password"
      error={isPasswordRefused ? t('sign-owner-password-wrong') : undefined}
      onchange={(event) => tryPassword(event.currentTarget.value)}
    />
  {/if}
  <div class="buttons">
    <Button kind="primary" icon={PenLine} disabled={!isReady} onclick={() => signing.sign()}>
      {t('sign')}
    </Button>
    {#if isDesktop}
      <Button
        icon={Save}
        label={t('sign-save-as')}
        disabled={!isReady}
        onclick={() => signing.sign({ askWhere: true })}
      />
    {/if}
  </div>
</div>

<style>
  .body {
    flex: 1;
    padding: var(--s3);
  }
  .foot {
    flex: none;
    gap: var(--s2);
    max-height: 60%;
    padding: var(--s3);
    border-top: 1px solid var(--line);
  }
  .buttons {
    display: grid;
    grid-auto-flow: column;
    grid-template-columns: 1fr;
    gap: var(--s2);
  }
</style>
