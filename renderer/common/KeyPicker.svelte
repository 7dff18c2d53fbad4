<!-- Chooses one of the user's identities: the preferred one if it is there, or else the first that is fit. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { Identity } from '../../electron/api/key.ts';
  import { signsUntil } from '../../electron/api/signer.ts';
  import { formatAlgorithm, formatDate, t } from '../text/index.ts';
  import AddKeyDialog from '../welcome/AddKeyDialog.svelte';
  import Button from './Button.svelte';
  import { ask } from './dialogs.svelte.ts';
  import ErrorNote from './ErrorNote.svelte';
  import { identities, identityId } from './identities.svelte.ts';
  import { visibleName } from './look.ts';
  import { placeIcon, placeName } from './places.ts';
  import Tag from './Tag.svelte';
  import { workspace } from './workspace.svelte.ts';

  interface Props {
    value: Identity | undefined;
    label?: string;
    /** A certificate's fingerprint. By default, that of the last signing. */
    preferred?: string;
    /** By default, those that can sign. */
    filter?: (identity: Identity) => boolean;
  }

  let {
    value = $bindable(),
    label,
    preferred = workspace.habits.signer,
    filter = ({ certificate }) => certificate.canSign,
  }: Props = $props();
  const name = $props.id();
  let pickedId = $state<string>();
  const offered = $derived(identities.all?.filter(filter) ?? []);

  onMount(() => identities.watch());

  $effect(() => {
    void preferred;
    pickedId = undefined;
  });
  $effect(() => {
    value =
      offered.find((one) => identityId(one) === pickedId) ??
      offered.find((one) => one.certificate.fingerprint === preferred) ??
      offered.find((one) => one.expiry !== 'expired' && !one.practice && !one.certificate.revoked) ??
      offered[0];
  });
</script>

<fieldset class="stack tight">
  <legend>{label ?? t('key-picker')}</legend>
  <ErrorNote error={identities.error} />
  {#each offered as identity (identityId(identity))}
    {@const { certificate, expiry } = identity}
    {@const Place = placeIcon(identity)}
    {@const checked = value !== undefined && identityId(value) === identityId(identity)}
    <label class="item choice">
      <input type="radio" {name} {checked} onchange={() => (pickedId = identityId(identity))} />
      <span class="stack grow">
        <strong class="truncate" title={certificate.name}>{visibleName(certificate.name)}</strong>
        {#if certificate.organisation}
          <span class="small truncate" title={certificate.organisation}>
            {visibleName(certificate.organisation)}
          </span>
        {/if}
        <span class="small muted truncate" title={placeName(identity)}>
          <Place size={12} />
          {placeName(identity)}
        </span>
        <span class="small muted">
          {formatAlgorithm(certificate.key.title)}, {t('key-until', {
            date: formatDate(signsUntil(certificate)),
          })}
        </span>
        <span class="row">
          {#if identity.practice}<Tag tone="warn">{t('practice')}</Tag>{/if}
          {#if certificate.revoked}<Tag tone="bad">{t('certs-revoked')}</Tag>{/if}
          {#if expiry}<Tag tone={expiry === 'soon' ? 'warn' : 'bad'}>{t(`key-expiry-${expiry}`)}</Tag>{/if}
        </span>
      </span>
    </label>
  {:else}
    <p class="muted">{identities.all ? t('key-none') : t('working')}</p>
  {/each}
  {#if identities.all?.length === 0}<Button onclick={() => ask(AddKeyDialog, {})}>{t('key-add')}</Button>{/if}
</fieldset>

<style>
  .item {
    align-items: flex-start;
  }
  .item input {
    margin-top: 1px;
  }
  .item .stack {
    gap: 2px;
  }
  .item :global(svg) {
    vertical-align: -1px;
  }
</style>
