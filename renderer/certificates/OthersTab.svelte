<script lang="ts">
  import UserRound from '@lucide/svelte/icons/user-round';
  import UsersRound from '@lucide/svelte/icons/users-round';
  import Button from '../common/Button.svelte';
  import EmptyState from '../common/EmptyState.svelte';
  import { placeName } from '../common/places.ts';
  import { t } from '../text/index.ts';
  import { deleteCertificate, pickAndImport } from './actions.ts';
  import Browser from './Browser.svelte';
  import CertificateDetail from './CertificateDetail.svelte';
  import { expiredTag, keptId, revokedTag, untilNote } from './entries.ts';
  import { keyring } from './keyring.svelte.ts';

  const entries = $derived(
    keyring
      .keptAs('other')
      .map((kept) => ({
        id: keptId(kept),
        icon: UserRound,
        title: kept.certificate.name,
        note: `${placeName(kept)} · ${untilNote(kept.certificate)}`,
        tags: [revokedTag(kept.certificate), expiredTag(kept.certificate)],
        subject: kept,
      }))
      .sort((one, other) => one.title.localeCompare(other.title)),
  );
</script>

<Browser tab="others" {entries}>
  {#snippet empty()}
    <EmptyState icon={UsersRound} title={t('certs-others-empty')} text={t('certs-others-empty-text')}>
      <Button kind="primary" onclick={pickAndImport}>{t('certs-others-import')}</Button>
    </EmptyState>
  {/snippet}
  {#snippet detail(kept)}
    <CertificateDetail certificate={kept.certificate}>
      <Button onclick={() => deleteCertificate(kept)}>{t('certs-delete-certificate')}</Button>
    </CertificateDetail>
  {/snippet}
</Browser>
