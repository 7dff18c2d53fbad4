<script lang="ts">
  import FileX from '@lucide/svelte/icons/file-x';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Landmark from '@lucide/svelte/icons/landmark';
  import Plus from '@lucide/svelte/icons/plus';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import type { KeptCertificate } from '../../electron/api/commands/certificates.ts';
  import type { CrlSummary } from '../../electron/api/commands/trust.ts';
  import { notice } from '../../electron/api/messages/index.ts';
  import { pickFiles, pickFolder } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import EmptyState from '../common/EmptyState.svelte';
  import Facts from '../common/Facts.svelte';
  import { placeName } from '../common/places.ts';
  import { isLocked, preferences } from '../common/preferences.svelte.ts';
  import Tag from '../common/Tag.svelte';
  import { formatDate, formatDateTime, say, t } from '../text/index.ts';
  import { addToTrust, deleteCertificate, removeFromTrust, trust } from './actions.ts';
  import Browser from './Browser.svelte';
  import CertificateDetail from './CertificateDetail.svelte';
  import { expiredTag, keptId, untilNote, type Entry } from './entries.ts';
  import { keyring } from './keyring.svelte.ts';

  type Subject = { certificate: CertificateView; kept?: KeptCertificate } | { crl: CrlSummary };

  const isTrusted = ({ fingerprint }: CertificateView): boolean =>
    keyring.trust.certificates.some((one) => one.fingerprint === fingerprint);

  function certificateEntry(certificate: CertificateView, kept?: KeptCertificate): Entry<Subject> {
    const trusted = isTrusted(certificate);
    return {
      id: kept ? keptId(kept) : certificate.fingerprint,
      icon: trusted ? ShieldCheck : Landmark,
      title: certificate.name,
      note: `${kept ? placeName(kept) : t('certs-trusted')} · ${untilNote(certificate)}`,
      tags: [
        !trusted && { tone: 'plain', text: t('certs-untrusted') },
        certificate.practice && { tone: 'warn', text: t('practice') },
        expiredTag(certificate),
      ],
      subject: { certificate, kept },
    };
  }

  function crlEntry(crl: CrlSummary): Entry<Subject> {
    const isOutdated = crl.nextUpdate !== undefined && new Date(crl.nextUpdate) < new Date();
    return {
      id: crl.fingerprint,
      icon: FileX,
      title: crl.issuerName,
      note: `${t('certs-crl')} · ${formatDate(crl.thisUpdate)}`,
      tags: [isOutdated && { tone: 'warn', text: t('certs-crl-outdated') }],
      subject: { crl },
    };
  }

  const entries = $derived([
    ...keyring.trust.certificates.map((certificate) => certificateEntry(certificate)),
    ...keyring.keptAs('authority').map((kept) => certificateEntry(kept.certificate, kept)),
    ...keyring.trust.crls.map(crlEntry),
  ]);

  const addFiles = (): Promise<void> => keyring.change(async () => addToTrust(await pickFiles()));
  const addFolder = (): Promise<void> =>
    keyring.change(async () => addToTrust([(await pickFolder()) ?? []].flat()));
  const distrust = ({ fingerprint, name }: CertificateView): Promise<void> =>
    removeFromTrust(fingerprint, t('certs-distrust-title'), t('certs-distrust-text', { name }));
  const removeCrl = ({ fingerprint, issuerName: name }: CrlSummary): Promise<void> =>
    removeFromTrust(fingerprint, t('certs-crl-remove-title'), t('certs-crl-remove-text', { name }));
</script>

{#snippet adding(kind: 'quiet' | 'plain')}
  <Button {kind} icon={Plus} onclick={addFiles}>{t('certs-add-files')}</Button>
  <Button {kind} icon={FolderOpen} onclick={addFolder}>{t('certs-add-folder')}</Button>
{/snippet}

<Browser tab="authorities" {entries}>
  {#snippet tools()}{@render adding('quiet')}{/snippet}
  {#snippet empty()}
    <EmptyState
      icon={Landmark}
      title={t('certs-authorities-empty')}
      text={isLocked('roots') ? say(notice('policy-locks-roots')) : t('certs-authorities-empty-text')}
    >
      {@render adding('plain')}
    </EmptyState>
  {/snippet}
  {#snippet detail(subject)}
    {#if 'crl' in subject}
      {@const { crl } = subject}
      <h2>{t('certs-crl')}</h2>
      <Facts
        facts={[
          { label: t('card-issuer'), value: crl.issuerName },
          { label: t('certs-crl-issued'), value: formatDateTime(crl.thisUpdate) },
          { label: t('certs-crl-next'), value: crl.nextUpdate && formatDateTime(crl.nextUpdate) },
          { label: 'SHA-256', value: crl.fingerprint, mono: true },
        ]}
      />
      <div><Button onclick={() => removeCrl(crl)}>{t('certs-crl-remove')}</Button></div>
    {:else}
      {@const { certificate, kept } = subject}
      <CertificateDetail {certificate}>
        {#if isLocked('roots') || preferences.locks.roots.includes(certificate.fingerprint)}
          <Tag tone="plain">{t('settings-locked')}</Tag>
        {:else if isTrusted(certificate)}
          <Button onclick={() => distrust(certificate)}>{t('certs-distrust')}</Button>
        {:else}
          <Button onclick={() => trust(certificate)}>{t('certs-trust')}</Button>
        {/if}
        {#if kept}<Button onclick={() => deleteCertificate(kept)}>
            {t('certs-delete-certificate')}
          </Button>{/if}
      </CertificateDetail>
    {/if}
  {/snippet}
</Browser>
