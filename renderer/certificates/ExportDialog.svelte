<script lang="ts">
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import { call } from '../bridge/engine.ts';
  import { saveAs } from '../bridge/files.ts';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import Select from '../common/Select.svelte';
  import { t } from '../text/index.ts';
  import { fileName } from './entries.ts';

  const EXTENSIONS = { der: 'cer', pem: 'pem' };

  let { certificate, close }: { certificate: CertificateView } & Closes<object> = $props();
  let encoding = $state<'der' | 'pem'>('der');

  const options = $derived(
    (['der', 'pem'] as const).map((value) => ({ value, label: t(`certs-export-${value}`) })),
  );
  const work = (): Promise<object | undefined> =>
    saveAs(fileName(certificate.name, EXTENSIONS[encoding]), (destination) =>
      call('certificates.export', { ...destination, certificate: certificate.der, encoding }),
    );
</script>

<FormDialog title={t('certs-export-title')} action={t('certs-save')} size="narrow" {work} {close}>
  <p>{t('certs-export-text')}</p>
  <Select label={t('certs-export-form')} {options} bind:value={encoding} />
</FormDialog>
