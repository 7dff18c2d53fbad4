<!-- What came of filing many things, or one with something to say. -->
<script lang="ts">
  import type { Notice } from '../../electron/api/catalogue.ts';
  import type { Intake, Outcome } from '../../electron/api/commands/archive.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import Dialog from '../common/Dialog.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import { visibleName } from '../common/look.ts';
  import { say, t } from '../text/index.ts';

  const MOST_SHOWN = 200;

  let { intake, close }: { intake: Intake } & Closes<void> = $props();
  const count = (outcome: Outcome): number =>
    intake.documents.filter((one) => one.outcome === outcome).length;
  const warnings = $derived(
    intake.documents.flatMap(({ reference, warnings }) =>
      warnings.map((remark) => ({ name: reference.title ?? '', remark })),
    ),
  );
  const failures = $derived(
    intake.failures.map(({ file, title, error }) => ({
      name: title ?? file.split(/[\\/]/).at(-1) ?? '',
      remark: error,
    })),
  );
</script>

{#snippet list(title: string, remarks: { name: string; remark: Notice }[])}
  <strong>{title}</strong>
  {#each remarks.slice(0, MOST_SHOWN) as { name, remark }, index (index)}
    <p>{name && `${visibleName(name)}: `}{say(remark)}</p>
  {/each}
  {#if remarks.length > MOST_SHOWN}<p>{t('archive-more', { count: remarks.length - MOST_SHOWN })}</p>{/if}
{/snippet}

<Dialog title={t('archive-intake-title')} onclose={close} onsubmit={close}>
  <p>
    {t('archive-intake-summary', { filed: count('filed'), joined: count('joined'), known: count('known') })}
  </p>
  {#if failures.length > 0}
    <Callout tone="bad">
      {@render list(t('archive-intake-failed', { count: failures.length }), failures)}
    </Callout>
  {/if}
  {#if warnings.length > 0}<Callout tone="warn">
      {@render list(t('archive-intake-warnings'), warnings)}
    </Callout>{/if}
  {#snippet actions()}<Button type="submit" kind="primary">{t('done')}</Button>{/snippet}
</Dialog>
