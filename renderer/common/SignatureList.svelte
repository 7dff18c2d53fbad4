<!-- A file's signatures, each with its verdict and chief reason, opening into the checklist. -->
<script lang="ts">
  import FileBadge from '@lucide/svelte/icons/file-badge';
  import type { Snippet } from 'svelte';
  import type { CertificateSummary, CertificateView } from '../../electron/api/certificate.ts';
  import type { Finding, SignatureReport } from '../../electron/api/report.ts';
  import { identifiersOf, personAndTitle } from '../../electron/api/signer.ts';
  import { visibleName, withoutDirections } from '../../electron/api/wording.ts';
  import { formatAlgorithm, formatDateTime, say, t } from '../text/index.ts';
  import Button from './Button.svelte';
  import CertificateDialog from './CertificateDialog.svelte';
  import Checklist from './Checklist.svelte';
  import { ask } from './dialogs.svelte.ts';
  import Facts, { type Fact } from './Facts.svelte';
  import PowerCard from './PowerCard.svelte';
  import SignatureList from './SignatureList.svelte';
  import SignatureScope from './SignatureScope.svelte';
  import Tag from './Tag.svelte';
  import VerdictBadge from './VerdictBadge.svelte';

  interface Props {
    signatures: SignatureReport[];
    /** From a report made with `include: ['certificates']`. Gives each signer a button to the card. */
    certificates?: Record<string, CertificateView>;
    /** Starts with the checklists open. */
    expanded?: boolean;
    /** More buttons for one signature. */
    actions?: Snippet<[SignatureReport]>;
    nested?: boolean;
  }

  let { signatures, certificates, expanded = false, actions, nested = false }: Props = $props();

  function reasonOf({ findings }: SignatureReport): Finding | undefined {
    return (
      findings.find((finding) => finding.verdict === 'invalid') ??
      findings.find((finding) => finding.severity === 'error') ??
      findings.find((finding) => finding.severity === 'warning')
    );
  }

  function aboutSigner(signer: CertificateSummary): string[] {
    const { name, organisation = name } = signer;
    const identifiers = identifiersOf(signer).map(say).join(', ');
    return [organisation === name ? '' : organisation, personAndTitle(signer), identifiers].filter(Boolean);
  }

  function timeOf({ statedTime, provenTime, claimedTime }: SignatureReport): string | undefined {
    if (statedTime) return formatDateTime(statedTime);
    if (provenTime) return t('signature-proven', { time: formatDateTime(provenTime) });
    return claimedTime && t('signature-claimed', { time: formatDateTime(claimedTime) });
  }

  function factsOf(signature: SignatureReport): Fact[] {
    const { certifies, level, form, algorithm } = signature;
    return [
      { label: t('signature-location'), value: signature.location },
      { label: t('signature-contact'), value: signature.contact },
      { label: t('signature-certifies'), value: certifies && t(`signature-certifies-${certifies}`) },
      { label: t('signature-level'), value: [t(`sign-level-${level}`), form].filter(Boolean).join(', ') },
      {
        label: t('signature-algorithm'),
        value: formatAlgorithm([algorithm.key, algorithm.digest].filter(Boolean).join(', ')),
      },
    ];
  }
</script>

<ul class={['stack', { nested }]}>
  {#each signatures as signature, index (index)}
    {@const { signer, chain } = signature}
    {@const certificate = signer && certificates?.[signer.fingerprint]}
    {@const reason = reasonOf(signature)}
    {@const { timestamps, countersignatures } = signature}
    <li class="stack tight">
      <div class="row wrap">
        <VerdictBadge verdict={signature.verdict} />
        {#if signature.kind === 'timestamp'}
          <Tag>{t('signature-timestamp')}</Tag>
        {:else if nested}
          <Tag>{t('signature-counter')}</Tag>
        {/if}
        {#if signer?.practice}<Tag tone="warn">{t('practice')}</Tag>{/if}
      </div>
      <div>
        <strong>{visibleName(signer?.name ?? t('signature-unknown-signer'))}</strong>
        {#each signer ? aboutSigner(signer) : [] as line, place (place)}<p class="small">
            {visibleName(line)}
          </p>{/each}
        <p class="small muted">{timeOf(signature)}</p>
        {#if signature.reason}<p class="small muted">
            {t('signature-reason')}: {withoutDirections(signature.reason)}
          </p>{/if}
      </div>
      {#if reason}<p class={['reason', { 'small muted': signature.verdict === 'valid' }]}>
          {say(reason)}
        </p>{/if}
      {#if signature.powerOfAttorney}<PowerCard power={signature.powerOfAttorney} />{/if}
      <div class="actions row wrap">
        {#if certificate}
          <Button
            icon={FileBadge}
            onclick={() => ask(CertificateDialog, { certificate, chain, certificates })}
          >
            {t('signature-certificate')}
          </Button>
        {/if}
        {@render actions?.(signature)}
      </div>
      <details open={expanded}>
        <summary class="more">{t('signature-checks')}</summary>
        <div class="stack">
          <Checklist {signature} />
          {#if signature.scope?.length}<SignatureScope scope={signature.scope} />{/if}
          <div class="small"><Facts facts={factsOf(signature)} /></div>
          {#if timestamps.length > 0}<SignatureList signatures={timestamps} {certificates} nested />{/if}
        </div>
      </details>
      {#if countersignatures.length > 0}<SignatureList
          signatures={countersignatures}
          {certificates}
          nested
        />{/if}
    </li>
  {/each}
</ul>

<style>
  li {
    padding: var(--s3);
    border: 1px solid var(--line);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  .nested > li {
    padding: 0 0 0 var(--s2);
    border-width: 0 0 0 2px;
    border-radius: 0;
  }
  .actions {
    margin-top: var(--s1);
  }
  /* The open checklist says the same. */
  .reason:has(~ [open]) {
    display: none;
  }
</style>
