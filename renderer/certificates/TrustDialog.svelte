<!-- Shows what some files hold, with fingerprints, before any of it is trusted. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { FileRef } from '../../electron/api/command.ts';
  import type { TrustContents, TrustPreview } from '../../electron/api/commands/trust.ts';
  import { changeTrust } from '../common/criteria.ts';
  import Callout from '../common/Callout.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import { visibleName } from '../common/look.ts';
  import Tag from '../common/Tag.svelte';
  import { formatDate, formatFingerprint, say, t } from '../text/index.ts';
  import { untilNote } from './entries.ts';

  let { files, preview, close }: { files: FileRef[]; preview: TrustPreview } & Closes<TrustContents> =
    $props();

  const rows = $derived([
    ...preview.certificates.map((one) => ({
      ...one,
      note: untilNote(one),
      personal: !one.authority && one.version > 1,
    })),
    ...preview.crls.map(({ fingerprint, issuerName, thisUpdate }) => ({
      fingerprint,
      name: issuerName,
      note: `${t('certs-crl')} · ${formatDate(thisUpdate)}`,
      personal: false,
    })),
  ]);
  const isKnown = (fingerprint: string): boolean => preview.known.includes(fingerprint);

  // A person's certificate often travels with its issuers, and is not what the user means to trust.
  let fingerprints = $state(
    untrack(() =>
      rows.filter((row) => !row.personal && !isKnown(row.fingerprint)).map((row) => row.fingerprint),
    ),
  );
</script>

<FormDialog
  title={t(preview.certificates.length > 0 ? 'certs-trust-title' : 'certs-crl')}
  action={t(preview.certificates.length > 0 ? 'certs-trust-action' : 'certs-trust-add')}
  disabled={fingerprints.length === 0}
  work={() => changeTrust('trust.add', { files, fingerprints })}
  {close}
>
  {#if preview.certificates.length > 0}<Callout tone="warn">{t('certs-trust-text')}</Callout>{/if}
  <div>
    {#each rows as { fingerprint, name, note, personal } (fingerprint)}
      <label class="item">
        <input
          type="checkbox"
          value={fingerprint}
          disabled={isKnown(fingerprint)}
          bind:group={fingerprints}
        />
        <span class="grow lines">
          <strong>{visibleName(name)}</strong>
          <span class="row wrap small muted">
            {note}
            {#if isKnown(fingerprint)}<Tag>{t('certs-trust-known')}</Tag>{/if}
            {#if personal}<Tag tone="warn">{t('certs-trust-personal')}</Tag>{/if}
          </span>
          <span class="mono">{formatFingerprint(fingerprint)}</span>
        </span>
      </label>
    {/each}
  </div>
  {#if preview.skipped.length > 0}
    <details>
      <summary>{t('certs-trust-skipped', { count: preview.skipped.length })}</summary>
      <ul class="small muted">
        {#each preview.skipped as { name, error }, index (index)}<li>
            {visibleName(name)}: {say(error)}
          </li>{/each}
      </ul>
    </details>
  {/if}
</FormDialog>

<style>
  .lines {
    display: grid;
    gap: 2px;
  }
  .mono {
    max-width: 40ch;
  }
</style>
