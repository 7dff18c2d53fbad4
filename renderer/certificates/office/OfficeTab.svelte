<script lang="ts">
  import Landmark from '@lucide/svelte/icons/landmark';
  import Plus from '@lucide/svelte/icons/plus';
  import UserRound from '@lucide/svelte/icons/user-round';
  import type { IssuedCertificate, OfficeAuthority } from '../../../electron/api/commands/ca.ts';
  import { call } from '../../bridge/engine.ts';
  import { pickFile, saveAs } from '../../bridge/files.ts';
  import Button from '../../common/Button.svelte';
  import Callout from '../../common/Callout.svelte';
  import { ask } from '../../common/dialogs.svelte.ts';
  import EmptyState from '../../common/EmptyState.svelte';
  import { withPin } from '../../common/pin.ts';
  import { formatDate, t } from '../../text/index.ts';
  import { issueCertificate } from '../actions.ts';
  import Browser from '../Browser.svelte';
  import CertificateDetail from '../CertificateDetail.svelte';
  import { expiredTag, fileName, revokedTag, untilNote, type Entry } from '../entries.ts';
  import { keyring } from '../keyring.svelte.ts';
  import FoundDialog from './FoundDialog.svelte';
  import RevokeDialog from './RevokeDialog.svelte';

  interface Subject {
    authority: OfficeAuthority;
    issued?: IssuedCertificate;
  }

  function entryOf(authority: OfficeAuthority, issued?: IssuedCertificate): Entry<Subject> {
    const { certificate } = issued ?? authority;
    return {
      id: certificate.fingerprint,
      icon: issued ? UserRound : Landmark,
      title: certificate.name,
      note: issued
        ? `${untilNote(certificate)} · ${certificate.issuerName}`
        : `${t('certs-office-root')} · ${untilNote(certificate)}`,
      tags: [revokedTag(certificate), expiredTag(certificate)],
      subject: { authority, issued },
    };
  }

  const entries = $derived(
    keyring.authorities.flatMap((authority) =>
      [undefined, ...authority.issued].map((issued) => entryOf(authority, issued)),
    ),
  );
  const isListDue = ({ crl, issued }: OfficeAuthority): boolean =>
    crl?.outdated ?? issued.some(({ revoked }) => revoked);

  const found = (): Promise<void> =>
    keyring.change(async () => {
      const authority = await ask(FoundDialog, {});
      if (authority) keyring.show('office', authority.certificate.fingerprint);
    });

  const issue = (authority: OfficeAuthority): Promise<void> =>
    keyring.change(async () => {
      const request = await pickFile(['csr', 'req', 'p10', 'pem', 'der']);
      if (request) await issueCertificate(authority, request);
    });

  const publish = ({ key, certificate }: OfficeAuthority): Promise<void> =>
    keyring.change(() =>
      saveAs(fileName(certificate.name, 'crl'), (destination) =>
        withPin(key, ({ pin, signaturePin }) =>
          call('ca.crl', {
            ...destination,
            pin,
            signaturePin,
            authority: certificate.fingerprint,
            encoding: 'der',
          }),
        ),
      ),
    );
</script>

<Browser tab="office" {entries}>
  {#snippet tools()}
    <Button kind="quiet" icon={Plus} onclick={found}>{t('certs-office-create')}</Button>
  {/snippet}
  {#snippet empty()}
    <EmptyState icon={Landmark} title={t('certs-office-empty')} text={t('certs-office-empty-text')}>
      <Button icon={Plus} onclick={found}>{t('certs-office-create')}</Button>
    </EmptyState>
  {/snippet}
  {#snippet detail({ authority, issued })}
    {@const { crl } = authority}
    <CertificateDetail certificate={(issued ?? authority).certificate}>
      {#snippet notes()}
        {#if isListDue(authority)}
          <Callout tone="warn">{t('certs-office-publish-due')}</Callout>
        {:else if crl && !issued}
          <p class="muted">
            {t('certs-office-crl-state', { number: crl.number, date: formatDate(crl.nextUpdate) })}
          </p>
        {/if}
      {/snippet}
      {#if !issued}
        <Button onclick={() => issue(authority)}>{t('certs-office-issue')}</Button>
      {:else if !issued.revoked}
        <Button onclick={() => keyring.change(() => ask(RevokeDialog, { authority, issued }))}>
          {t('certs-revoke')}
        </Button>
      {/if}
      {#if !issued || isListDue(authority)}
        <Button onclick={() => publish(authority)}>{t('certs-office-publish')}</Button>
      {/if}
    </CertificateDetail>
  {/snippet}
</Browser>
