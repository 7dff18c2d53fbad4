<!-- Opens "What changed" for a PDF's signature, if some page changed after it. -->
<script lang="ts">
  import Columns2 from '@lucide/svelte/icons/columns-2';
  import type { FileReport, SignatureReport } from '../../electron/api/report.ts';
  import { t } from '../text/index.ts';
  import Button from './Button.svelte';
  import ChangesDialog from './ChangesDialog.svelte';
  import { ask } from './dialogs.svelte.ts';

  let props: { report: FileReport; signature: SignatureReport; password?: string } = $props();
</script>

{#if props.signature.findings.some(({ page }) => page)}
  <Button icon={Columns2} onclick={() => ask(ChangesDialog, { ...props })}>{t('changes-title')}</Button>
{/if}
