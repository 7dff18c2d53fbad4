<!-- Tells what is wrong with the chosen recipients before anything is encrypted. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { Notice } from '../../../electron/api/catalogue.ts';
  import type { FileRef } from '../../../electron/api/command.ts';
  import type { TokenRef, TokenView } from '../../../electron/api/key.ts';
  import { call } from '../../bridge/engine.ts';
  import Callout from '../../common/Callout.svelte';
  import Checkbox from '../../common/Checkbox.svelte';
  import Dialog from '../../common/Dialog.svelte';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import { Task } from '../../common/task.svelte.ts';
  import TaskStatus from '../../common/TaskStatus.svelte';
  import { say, t } from '../../text/index.ts';
  import RecipientList, { type Person } from './RecipientList.svelte';

  interface Choice {
    recipients: string[];
    cipher?: string;
    onToken?: TokenRef;
    /** The files of the recipients' certificates that are not kept yet. */
    added: FileRef[];
  }

  let { name, close }: Closes<Choice> & { name: string } = $props();
  const checking = new Task();
  let recipients = $state.raw<Person[]>([]);
  /** Absent until the recipients have been checked. */
  let warnings = $state.raw<Notice[]>();
  let forOlder = $state(false);
  let gostTokens = $state.raw<TokenView[]>([]);
  let chosenToken = $state.raw<TokenView>();

  const certificates = $derived(recipients.map(({ der }) => der));
  const hasGost = $derived(recipients.some(({ key }) => key.family?.startsWith('gost')));

  async function choose(chosen: Person[]): Promise<void> {
    recipients = chosen;
    warnings = undefined;
    const report = await checking.run(async (control) =>
      chosen.length > 0 ? call('messages.recipients', { recipients: certificates }, control) : undefined,
    );
    if (recipients === chosen) warnings = report?.recipients.flatMap((one) => one.warnings);
  }

  function submit(): void {
    const older = hasGost ? 'gost89' : 'aes-256-cbc';
    const onToken = hasGost ? chosenToken?.ref : undefined;
    const added = recipients.flatMap(({ file }) => file ?? []);
    close({ recipients: certificates, cipher: forOlder ? older : undefined, onToken, added });
  }

  onMount(() => {
    void call('tokens.list', {}).then(({ tokens }) => {
      gostTokens = tokens.filter(({ algorithms }) => algorithms.some((one) => one.startsWith('gost')));
    });
    return checking.cancel;
  });
</script>

<Dialog
  title={t('encrypt-title')}
  action={t(warnings?.length ? 'encrypt-anyway' : 'encrypt-action')}
  disabled={!warnings}
  onclose={close}
  onsubmit={submit}
>
  <p class="muted">{t('encrypt-text', { name })}</p>
  <RecipientList chosen={recipients} onchange={choose} />
  <TaskStatus task={checking} label={t('encrypt-checking')} />
  {#if warnings?.length}
    <Callout tone="warn">
      {#each warnings as warning, index (index)}<p>{say(warning)}</p>{/each}
    </Callout>
  {/if}
  {#if recipients.length > 0 && !recipients.some(({ own }) => own)}<p class="small muted">
      {t('encrypt-not-you')}
    </p>{/if}
  <Checkbox label={t('encrypt-older')} hint={t('encrypt-older-hint')} bind:checked={forOlder} />
  {#each hasGost ? gostTokens : [] as token (token)}
    <Checkbox
      label={t('encrypt-on-token', { label: token.label })}
      hint={t('encrypt-on-token-hint')}
      checked={chosenToken === token}
      onchange={(isOn) => (chosenToken = isOn ? token : undefined)}
    />
  {/each}
</Dialog>
