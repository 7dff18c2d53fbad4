<script lang="ts">
  import { untrack } from 'svelte';
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import type { FileRef } from '../../electron/api/command.ts';
  import type { KeptCertificate } from '../../electron/api/commands/certificates.ts';
  import {
    CERTIFICATE_CATEGORIES,
    type CertificateCategory,
    type KeyView,
    type TokenView,
  } from '../../electron/api/key.ts';
  import { call } from '../bridge/engine.ts';
  import Callout from '../common/Callout.svelte';
  import CertificateCard from '../common/CertificateCard.svelte';
  import { noteCriteriaChange } from '../common/criteria.ts';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import Pair from '../common/Pair.svelte';
  import Select from '../common/Select.svelte';
  import { t } from '../text/index.ts';
  import PlaceSelect from './forms/PlaceSelect.svelte';
  import { withTokenPin } from './forms/token-pin.ts';
  import { keyring } from './keyring.svelte.ts';

  interface Props extends Closes<KeptCertificate> {
    file: FileRef;
    certificate: CertificateView;
    /** The user's key for it, if one was found. */
    key?: KeyView;
    token?: TokenView;
  }

  let { file, certificate, key, token: suggested, close }: Props = $props();
  let token = $state.raw(untrack(() => (key ? key.token : suggested)));
  let category = $state(untrack(likeliestCategory));

  /** Under Mine, a certificate without its key is an error to report, not someone else's to file. */
  function likeliestCategory(): CertificateCategory {
    if (!key && certificate.authority) return 'authority';
    return key || keyring.tab === 'mine' ? 'user' : 'other';
  }

  async function work(): Promise<KeptCertificate | undefined> {
    const { certificates } = await withTokenPin(token, (place) =>
      call('certificates.import', { ...place, file, category }),
    );
    // An authority's certificate may complete a chain that is on show.
    if (category === 'authority') noteCriteriaChange();
    return certificates[0];
  }
</script>

<FormDialog title={t('certs-import-title')} action={t('certs-import-action')} {work} {close}>
  {#if key}
    <Callout tone="good">{t('certs-import-bound', { key: key.label })}</Callout>
  {:else}
    <Pair>
      <Select
        label={t('certs-category')}
        options={CERTIFICATE_CATEGORIES.map((value) => ({ value, label: t(`certs-category-${value}`) }))}
        bind:value={category}
      />
      <PlaceSelect bind:token />
    </Pair>
  {/if}
  <CertificateCard {certificate} />
</FormDialog>
