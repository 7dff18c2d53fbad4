<script lang="ts">
  import { SIGN_LEVELS } from '../../../electron/api/commands/sign.ts';
  import type { Identity, KeyRef } from '../../../electron/api/key.ts';
  import type { FileReport, Level } from '../../../electron/api/report.ts';
  import Checkbox from '../../common/Checkbox.svelte';
  import Dialog from '../../common/Dialog.svelte';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import KeyPicker from '../../common/KeyPicker.svelte';
  import { visibleName } from '../../common/look.ts';
  import Select from '../../common/Select.svelte';
  import ServiceNeeded from '../../common/ServiceNeeded.svelte';
  import { t } from '../../text/index.ts';

  interface Props extends Closes<{ message: FileReport; key: KeyRef; level: Level; signatures?: number[] }> {
    kind: 'cosign' | 'countersign';
    /** A document may have several signature files beside it. */
    messages: FileReport[];
  }

  let { kind, messages, close }: Props = $props();
  let place = $state(0);
  let identity = $state.raw<Identity>();
  let level = $state<Level>('B');
  let skipped = $state.raw<number[]>([]);

  const message = $derived(messages[place]);
  const files = $derived(messages.map(({ file }, value) => ({ value, label: visibleName(file.name) })));
  const levels = $derived(SIGN_LEVELS.map((value) => ({ value, label: t(`sign-level-${value}`) })));
  const chosen = $derived(
    message?.signatures.flatMap((_, index) => (skipped.includes(index) ? [] : index + 1)) ?? [],
  );

  function submit(): void {
    if (!message || !identity) return;
    close({ message, key: identity.key, level, signatures: kind === 'countersign' ? chosen : undefined });
  }
</script>

<Dialog
  title={t(`${kind}-title`)}
  size="narrow"
  action={t(`${kind}-action`)}
  disabled={!identity || chosen.length === 0}
  onclose={close}
  onsubmit={submit}
>
  <p class="muted">{t(`${kind}-text`)}</p>
  {#if files.length > 1}
    <Select label={t('cosign-file')} options={files} bind:value={place} onchange={() => (skipped = [])} />
  {/if}
  {#if kind === 'countersign'}
    <fieldset class="stack tight">
      <legend>{t('countersign-whose')}</legend>
      {#each message?.signatures ?? [] as { signer }, index (index)}
        <Checkbox
          label={visibleName(signer?.name ?? t('signature-unknown-signer'))}
          checked={!skipped.includes(index)}
          onchange={(checked) =>
            (skipped = checked ? skipped.filter((one) => one !== index) : [...skipped, index])}
        />
      {/each}
    </fieldset>
  {/if}
  <KeyPicker bind:value={identity} />
  <Select label={t('sign-level')} options={levels} hint={t(`sign-level-${level}-hint`)} bind:value={level} />
  {#if level !== 'B'}<ServiceNeeded />{/if}
</Dialog>
