<!-- A certificate file, as its card. -->
<script lang="ts">
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import type { FileRef } from '../../electron/api/command.ts';
  import CertificateDetail from '../certificates/CertificateDetail.svelte';
  import Button from '../common/Button.svelte';
  import { goTo } from '../shell/navigation.svelte.ts';
  import { t } from '../text/index.ts';

  let { file, certificate }: { file: FileRef; certificate: CertificateView } = $props();
</script>

<section class="scroll padded grow" aria-label={t('card-title')}>
  <div class="panel padded">
    <CertificateDetail {certificate}>
      <Button onclick={() => goTo('certificates', [file])}>{t('documents-keep-certificate')}</Button>
    </CertificateDetail>
  </div>
</section>
