<!-- A certificate for someone who is no cryptographer. Every raw field is one click deeper. -->
<script lang="ts">
  import Landmark from '@lucide/svelte/icons/landmark';
  import UserRound from '@lucide/svelte/icons/user-round';
  import type { Snippet } from 'svelte';
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import type { ChainLink } from '../../electron/api/report.ts';
  import { IDENTIFIERS, personBehind } from '../../electron/api/signer.ts';
  import { formatAlgorithm, formatDate, say, t } from '../text/index.ts';
  import Callout from './Callout.svelte';
  import CertificateFields from './CertificateFields.svelte';
  import ChainGraph from './ChainGraph.svelte';
  import Facts from './Facts.svelte';
  import { visibleName } from './look.ts';
  import ValidityBar from './ValidityBar.svelte';

  interface Props {
    certificate: CertificateView;
    chain?: ChainLink[];
    onselect?: (link: ChainLink) => void;
    /** Shown under the name: actions, warnings. */
    children?: Snippet;
  }

  let { certificate, chain = [], onselect, children }: Props = $props();
  const { russian } = $derived(certificate);
  const Owner = $derived(certificate.authority ? Landmark : UserRound);
  const identification = $derived.by(() => {
    if (russian.identificationKind === undefined) return undefined;
    return t(russian.identificationKind === 0 ? 'card-in-person' : 'card-remotely');
  });
  const facts = $derived([
    { label: t('card-person'), value: personBehind(certificate) },
    { label: t('card-key-until'), value: certificate.keyNotAfter && formatDate(certificate.keyNotAfter) },
    { label: t('card-position'), value: certificate.position },
    ...IDENTIFIERS.map((name) => ({ label: t(`card-${name}`), value: russian[name] })),
    { label: t('card-email'), value: certificate.emails.join('\n') },
    { label: t('card-issuer'), value: certificate.issuerName },
    { label: t('card-purposes'), value: certificate.purposes.map(say).join('\n') },
    { label: t('card-key'), value: formatAlgorithm(certificate.key.title) },
    { label: t('card-subject-tool'), value: russian.subjectSignTool },
    { label: t('card-issuer-tool'), value: russian.issuerSignTool?.join('\n') },
    { label: t('card-tool-classes'), value: russian.toolClasses?.join(', ') },
    { label: t('card-identification'), value: identification },
    { label: 'SHA-256', value: certificate.fingerprint, mono: true },
  ]);
</script>

<article class="stack">
  <div class="owner">
    <span class="disc"><Owner size={20} /></span>
    <div class="grow">
      <h2>{visibleName(certificate.name)}</h2>
      {#if certificate.organisation}<p class="muted">{visibleName(certificate.organisation)}</p>{/if}
    </div>
  </div>
  {#if certificate.practice}<Callout tone="warn">{t('card-practice')}</Callout>{/if}
  {#if certificate.revoked}
    {@const { time, reason } = certificate.revoked}
    <Callout tone="bad">
      {t('certs-revoked-on', { date: formatDate(time), reason: t(`certs-reason-${reason}`) })}
    </Callout>
  {/if}
  {@render children?.()}
  {#if !certificate.revoked}
    <ValidityBar notBefore={certificate.notBefore} notAfter={certificate.notAfter} />
  {/if}
  <Facts {facts} />
  {#if chain.length > 0}
    <div class="part stack tight">
      <h3>{t('card-chain')}</h3>
      <ChainGraph {chain} current={certificate.fingerprint} {onselect} />
    </div>
  {/if}
  <details class="part">
    <summary class="more">{t('card-raw')}</summary>
    <CertificateFields {certificate} />
  </details>
</article>

<style>
  .owner {
    display: flex;
    align-items: center;
    gap: var(--s3);
  }
  .disc {
    display: grid;
    flex: none;
    place-items: center;
    width: 40px;
    height: 40px;
    border-radius: 50%;
    background: var(--accent-soft);
    color: var(--accent);
  }
  .part {
    padding-top: var(--s3);
    border-top: 1px solid var(--line);
  }
  [open] summary {
    margin-bottom: var(--s2);
  }
</style>
