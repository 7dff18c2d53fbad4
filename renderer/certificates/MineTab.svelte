<script lang="ts">
  import FileBadge from '@lucide/svelte/icons/file-badge';
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Plus from '@lucide/svelte/icons/plus';
  import type { KeptCertificate } from '../../electron/api/commands/certificates.ts';
  import type { KeyView } from '../../electron/api/key.ts';
  import { signsUntil } from '../../electron/api/signer.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import EmptyState from '../common/EmptyState.svelte';
  import { placeIcon, placeName } from '../common/places.ts';
  import { formatAlgorithm, formatDate, t } from '../text/index.ts';
  import { addKey, deleteCertificate, deleteKey, enrol, pickAndImport, removeContainer } from './actions.ts';
  import Browser from './Browser.svelte';
  import CertificateDetail from './CertificateDetail.svelte';
  import { keptId, keyId, revokedTag, untilNote, type Entry } from './entries.ts';
  import KeyPowers from './KeyPowers.svelte';
  import { keyring } from './keyring.svelte.ts';
  import PasswordDialog from './PasswordDialog.svelte';

  function keyEntry(key: KeyView): Entry<KeyView> {
    const { certificate, expiry } = key;
    return {
      id: keyId(key),
      icon: placeIcon(key),
      title: certificate?.name ?? (key.label || key.id),
      note: `${placeName(key)} · ${certificate ? untilNote(certificate) : formatAlgorithm(key.algorithm)}`,
      tags: [
        key.practice && { tone: 'warn', text: t('practice') },
        revokedTag(certificate),
        expiry && { tone: expiry === 'soon' ? 'warn' : 'bad', text: t(`key-expiry-${expiry}`) },
        certificate?.authority && { tone: 'plain', text: t('certs-tab-office') },
        !certificate && { tone: 'plain', text: t('certs-no-certificate') },
      ],
      subject: key,
    };
  }

  function keylessEntry(kept: KeptCertificate): Entry<KeptCertificate> {
    const tags: Entry<unknown>['tags'] = [
      { tone: 'warn', text: t('certs-no-key') },
      revokedTag(kept.certificate),
    ];
    return {
      id: keptId(kept),
      icon: FileBadge,
      title: kept.certificate.name,
      note: placeName(kept),
      tags,
      subject: kept,
    };
  }

  const entries = $derived.by<Entry<KeyView | KeptCertificate>[]>(() => {
    const keys = keyring.keys.map(keyEntry).sort((one, other) => one.title.localeCompare(other.title));
    const keyless = keyring.keptAs('user').filter((kept) => !keyring.keys.some((key) => isOf(kept, key)));
    return [...keys, ...keyless.map(keylessEntry)];
  });

  /** The software store keeps certificates for containers too. */
  function isOf(kept: KeptCertificate, key: KeyView): boolean {
    if (key.provider !== 'container' || kept.provider !== 'stored') return keyId(key) === keptId(kept);
    return key.certificate?.fingerprint === kept.certificate.fingerprint;
  }

  function canDeleteCertificate(key: KeyView): boolean {
    return keyring.kept.some((kept) => isOf(kept, key) && ['stored', 'token'].includes(kept.provider));
  }

  const protect = (view: KeyView, purpose: 'password' | 'backup'): Promise<void> =>
    keyring.change(() => ask(PasswordDialog, { view, purpose }));
</script>

{#snippet adding(kind: 'quiet' | 'plain')}
  <Button kind={kind === 'plain' ? 'primary' : kind} icon={Plus} onclick={() => addKey('add')}>
    {t('key-add')}
  </Button>
  <Button {kind} onclick={() => addKey('generate')}>{t('certs-generate')}</Button>
{/snippet}

{#snippet keyPart(key: KeyView)}
  <div class="key stack tight">
    <p>
      <strong>{t('certs-key-heading', { key: key.label })}</strong>
      <span class="muted">· {placeName(key)} · {formatAlgorithm(key.algorithm)}</span>
    </p>
    <div class="row wrap">
      {#if key.provider === 'stored'}
        <Button onclick={() => protect(key, 'backup')}>{t('certs-backup')}</Button>
        <Button onclick={() => protect(key, 'password')}>{t('certs-password')}</Button>
      {/if}
      {#if key.key.kind === 'container'}
        {@const { folder } = key.key}
        <Button onclick={() => removeContainer(folder)}>{t('certs-forget-container')}</Button>
      {:else if key.provider !== 'system'}
        <Button onclick={() => deleteKey(key)}>{t('certs-delete-key')}</Button>
      {/if}
    </div>
  </div>
{/snippet}

<Browser tab="mine" {entries}>
  {#snippet tools()}
    {@render adding('quiet')}
  {/snippet}
  {#snippet empty()}
    <EmptyState icon={KeyRound} title={t('certs-mine-empty')} text={t('certs-mine-empty-text')}>
      {@render adding('plain')}
    </EmptyState>
  {/snippet}
  {#snippet detail(subject)}
    {@const key = 'key' in subject ? subject : undefined}
    {@const { certificate, token } = subject}
    {#if certificate}
      <CertificateDetail {certificate}>
        {#snippet notes()}
          {#if key?.expiry === 'soon'}
            <Callout tone="warn">{t('certs-expires', { date: formatDate(signsUntil(certificate)) })}</Callout>
          {/if}
        {/snippet}
        {#if key && key.provider !== 'system' && !certificate.authority}<Button onclick={() => enrol(key)}>
            {t('certs-renew')}
          </Button>{/if}
        {#if !key || canDeleteCertificate(key)}<Button
            onclick={() => deleteCertificate({ certificate, token })}
          >
            {t('certs-delete-certificate')}
          </Button>{/if}
        {#snippet after()}{#if key}<KeyPowers {certificate} />{@render keyPart(key)}{/if}{/snippet}
      </CertificateDetail>
    {:else if key}
      <h2>{key.label || key.id}</h2>
      <Callout>{t('certs-uncertified')}</Callout>
      <div class="row wrap">
        <Button onclick={() => enrol(key)}>{t('certs-request')}</Button>
        <Button onclick={pickAndImport}>{t('certs-import-issued')}</Button>
      </div>
      {@render keyPart(key)}
    {/if}
  {/snippet}
</Browser>

<style>
  .key {
    gap: var(--s2);
    padding: var(--s2) var(--s3) var(--s3);
    border-radius: var(--radius);
    background: var(--canvas);
  }
</style>
