<script lang="ts">
  import type { IssuedCertificate, OfficeAuthority } from '../../../electron/api/commands/ca.ts';
  import { RevocationReason } from '../../../electron/api/revocation.ts';
  import { call } from '../../bridge/engine.ts';
  import { noteCriteriaChange } from '../../common/criteria.ts';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import FormDialog from '../../common/FormDialog.svelte';
  import Select from '../../common/Select.svelte';
  import { t } from '../../text/index.ts';

  let {
    authority,
    issued,
    close,
  }: { authority: OfficeAuthority; issued: IssuedCertificate } & Closes<IssuedCertificate> = $props();
  let reason = $state<RevocationReason>('unspecified');

  const options = $derived(
    RevocationReason.options.map((value) => ({ value, label: t(`certs-reason-${value}`) })),
  );

  async function work(): Promise<IssuedCertificate> {
    const revoked = await call('ca.revoke', {
      authority: authority.certificate.fingerprint,
      which: issued.certificate.fingerprint,
      reason,
    });
    noteCriteriaChange();
    return revoked;
  }
</script>

<FormDialog
  title={t('certs-revoke-title')}
  action={t('certs-revoke-action')}
  size="narrow"
  danger
  {work}
  {close}
>
  <p>{t('certs-revoke-text', { name: issued.certificate.name })}</p>
  <Select label={t('certs-reason')} {options} bind:value={reason} />
</FormDialog>
