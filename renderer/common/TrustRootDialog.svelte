<!-- Nothing is trusted because it came inside a document: the user must vouch for the fingerprint. -->
<script lang="ts">
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import { formatDate, formatFingerprint, t } from '../text/index.ts';
  import Callout from './Callout.svelte';
  import Checkbox from './Checkbox.svelte';
  import Dialog from './Dialog.svelte';
  import type { Closes } from './dialogs.svelte.ts';
  import Facts from './Facts.svelte';

  let { certificate, close }: { certificate: CertificateView } & Closes<boolean> = $props();
  let compared = $state(false);

  const facts = $derived([
    { label: t('card-subject'), value: certificate.subject },
    { label: t('card-not-after'), value: formatDate(certificate.notAfter) },
    { label: 'SHA-256', value: formatFingerprint(certificate.fingerprint), mono: true },
    { label: 'SHA-1', value: formatFingerprint(certificate.sha1), mono: true },
  ]);
</script>

<Dialog
  title={t('root-title')}
  action={t('root-trust')}
  disabled={!compared}
  onclose={close}
  onsubmit={() => close(compared)}
>
  <Callout tone="warn">{t('root-warning')}</Callout>
  <Facts {facts} />
  <Checkbox label={t('root-compared')} bind:checked={compared} />
</Dialog>
