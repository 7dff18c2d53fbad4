<!-- The signatures of the signed files inside a file. -->
<script lang="ts">
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import { innerReports, type InnerReport } from '../../electron/api/report.ts';
  import { t } from '../text/index.ts';
  import ErrorNote from './ErrorNote.svelte';
  import { visibleName } from './look.ts';
  import SignatureList from './SignatureList.svelte';

  interface Props {
    inner: InnerReport | undefined;
    certificates?: Record<string, CertificateView>;
    expanded?: boolean;
  }

  let { inner, certificates, expanded }: Props = $props();
</script>

{#each innerReports({ inner }) as { path, error, signatures }, index (index)}
  <h3>{t('signature-inside', { name: visibleName(path) })}</h3>
  {#if signatures.length > 0}
    <SignatureList {signatures} {certificates} {expanded} />
  {:else}
    <ErrorNote {error} />
  {/if}
{/each}

<style>
  h3 {
    overflow-wrap: anywhere;
  }
</style>
