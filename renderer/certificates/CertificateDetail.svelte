<!-- A certificate's card with its chain as it stands now, and the buttons that act on it. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import type { Result } from '../../electron/api/contract.ts';
  import type { ChainLink } from '../../electron/api/report.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import CertificateCard from '../common/CertificateCard.svelte';
  import CertificateDialog from '../common/CertificateDialog.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import { Task } from '../common/task.svelte.ts';
  import ErrorNote from '../common/ErrorNote.svelte';
  import { say, t } from '../text/index.ts';
  import ExportDialog from './ExportDialog.svelte';
  import { keyring } from './keyring.svelte.ts';

  interface Props {
    certificate: CertificateView;
    notes?: Snippet;
    /** More buttons. */
    children?: Snippet;
    /** Below the buttons. */
    after?: Snippet;
  }

  let { certificate, notes, children, after }: Props = $props();
  const task = new Task();
  let path = $state.raw<Result<'certificates.chain'>>();
  // The card itself tells of a revocation by the office authority.
  const fault = $derived(
    path?.errors.find(({ code }) => !certificate.revoked || code !== 'certificate-revoked'),
  );

  $effect(() => {
    // The chain depends on what is trusted and kept.
    void [keyring.trust, keyring.kept];
    const input = { certificate: certificate.der };
    untrack(async () => {
      const found = await task.run((control) => call('certificates.chain', input, control));
      if (!task.running) path = found;
    });
  });

  function showLink({ fingerprint }: ChainLink): void {
    const linked = path?.certificates[fingerprint];
    if (linked) void ask(CertificateDialog, { ...path, certificate: linked });
  }
</script>

<CertificateCard {certificate} chain={path?.chain} onselect={showLink}>
  {@render notes?.()}
  {#if fault}<Callout tone="warn">{say(fault)}</Callout>{/if}
  <ErrorNote error={task.error} />
  <div class="row wrap">
    <Button onclick={() => ask(ExportDialog, { certificate })}>{t('certs-export')}</Button>
    {@render children?.()}
  </div>
  {@render after?.()}
</CertificateCard>
