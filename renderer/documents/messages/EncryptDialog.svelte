<!-- Picks recipients from the certificate list, and tells what is wrong with them before anything is encrypted. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { Notice } from '../../../electron/api/catalogue.ts';
  import type { CertificateView } from '../../../electron/api/certificate.ts';
  import type { TokenRef, TokenView } from '../../../electron/api/key.ts';
  import { call } from '../../bridge/engine.ts';
  import { pickFiles } from '../../bridge/files.ts';
  import Button from '../../common/Button.svelte';
  import Callout from '../../common/Callout.svelte';
  import Checkbox from '../../common/Checkbox.svelte';
  import Dialog from '../../common/Dialog.svelte';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import { visibleName } from '../../common/look.ts';
  import Tag from '../../common/Tag.svelte';
  import { Task } from '../../common/task.svelte.ts';
  import TaskStatus from '../../common/TaskStatus.svelte';
  import TextField from '../../common/TextField.svelte';
  import { formatAlgorithm, formatDate, say, t } from '../../text/index.ts';

  /** A shorter list needs no search. */
  const SEARCH_FROM = 6;

  let {
    name,
    close,
  }: Closes<{ recipients: string[]; cipher?: string; onToken?: TokenRef }> & { name: string } = $props();
  const listing = new Task();
  const checking = new Task();
  let people = $state.raw<(CertificateView & { own: boolean })[]>();
  let chosen = $state.raw<string[]>([]);
  let warnings = $state.raw<Notice[]>();
  let query = $state('');
  let forOlder = $state(false);
  let gostTokens = $state.raw<TokenView[]>([]);
  let chosenToken = $state.raw<TokenView>();

  const recipients = $derived(people?.filter(({ der }) => chosen.includes(der)) ?? []);
  const hasGost = $derived(recipients.some(({ key }) => key.family?.startsWith('gost')));
  const listed = $derived(
    people?.filter(({ subject, emails }) =>
      [subject, ...emails].join(' ').toLowerCase().includes(query.trim().toLowerCase()),
    ),
  );

  function add(more: NonNullable<typeof people>): void {
    const all = new Map([...more, ...(people ?? [])].map((one) => [one.fingerprint, one]));
    people = [...all.values()].sort(
      (one, other) => Number(other.own) - Number(one.own) || one.name.localeCompare(other.name),
    );
  }

  function choose(ders: string[]): void {
    chosen = ders;
    warnings = undefined;
    void checking.run(async (control) => {
      const report =
        ders.length > 0 ? await call('messages.recipients', { recipients: ders }, control) : undefined;
      if (ders === chosen) warnings = report?.recipients.flatMap((one) => one.warnings);
    });
  }

  async function addFiles(): Promise<void> {
    for (const file of await pickFiles(['cer', 'crt', 'pem', 'der', 'p7b'])) {
      const [certificate] = (await call('certificates.read', { file })).certificates;
      if (!certificate) continue;
      add([{ ...certificate, own: false }]);
      if (!chosen.includes(certificate.der)) choose([...chosen, certificate.der]);
    }
  }

  function submit(): void {
    if (!warnings) return;
    const older = hasGost ? 'gost89' : 'aes-256-cbc';
    const onToken = hasGost ? chosenToken?.ref : undefined;
    close({ recipients: chosen, cipher: forOlder ? older : undefined, onToken });
  }

  onMount(() => {
    void listing.run(async (control) => {
      const { certificates } = await call('certificates.list', {}, control);
      const others = certificates.filter(
        ({ category, certificate }) =>
          category !== 'authority' && (!certificate.authority || certificate.canEncrypt),
      );
      add(others.map(({ certificate, category }) => ({ ...certificate, own: category === 'user' })));
      const { tokens } = await call('tokens.list', {}, control);
      gostTokens = tokens.filter(({ algorithms }) => algorithms.some((one) => one.startsWith('gost')));
    });
    return checking.cancel;
  });
</script>

<Dialog title={t('encrypt-title')} onclose={close} onsubmit={submit}>
  <p class="muted">{t('encrypt-text', { name })}</p>
  {#if people && people.length >= SEARCH_FROM}<TextField
      type="search"
      label={t('search')}
      bind:value={query}
    />{/if}
  <fieldset class="stack tight">
    <legend class="small">{t('encrypt-recipients')}</legend>
    <div class="people stack tight scroll">
      {#each listed ?? [] as { fingerprint, der, own, organisation, key, notAfter, ...person } (fingerprint)}
        {@const checked = chosen.includes(der)}
        <label class={['item', { checked }]}>
          <input
            type="checkbox"
            {checked}
            onchange={() => choose(checked ? chosen.filter((one) => one !== der) : [...chosen, der])}
          />
          <span class="lines stack grow">
            <strong class="truncate" title={person.name}>{visibleName(person.name)}</strong>
            {#if organisation}<span class="small truncate" title={organisation}>{organisation}</span>{/if}
            <span class="small muted">
              {formatAlgorithm(key.title)}, {t('key-until', { date: formatDate(notAfter) })}
            </span>
          </span>
          {#if person.practice}<Tag tone="warn">{t('practice')}</Tag>{/if}
          {#if own}<Tag tone="info">{t('encrypt-you')}</Tag>{/if}
        </label>
      {:else}
        <p class="muted">{t(!people ? 'working' : query ? 'pages-not-found' : 'encrypt-nobody')}</p>
      {/each}
    </div>
    <div><Button onclick={() => listing.run(addFiles)}>{t('encrypt-add')}</Button></div>
  </fieldset>
  <TaskStatus task={listing} />
  <TaskStatus task={checking} label={t('encrypt-checking')} />
  {#if warnings?.length}
    <Callout tone="warn">
      {#each warnings as warning, index (index)}<p>{say(warning)}</p>{/each}
    </Callout>
  {/if}
  {#if recipients.length > 0 && !recipients.some(({ own }) => own)}<p class="small muted">
      {t('encrypt-not-you')}
    </p>{/if}
  <Checkbox label={t('encrypt-older')} hint={t('encrypt-older-hint')} bind:checked={forOlder} />
  {#each hasGost ? gostTokens : [] as token (token)}
    <Checkbox
      label={t('encrypt-on-token', { label: token.label })}
      hint={t('encrypt-on-token-hint')}
      checked={chosenToken === token}
      onchange={(isOn) => (chosenToken = isOn ? token : undefined)}
    />
  {/each}

  {#snippet actions()}
    <Button onclick={() => close()}>{t('cancel')}</Button>
    <Button type="submit" kind="primary" disabled={!warnings}>
      {t(warnings?.length ? 'encrypt-anyway' : 'encrypt-action')}
    </Button>
  {/snippet}
</Dialog>

<style>
  legend {
    margin-bottom: var(--s1);
    font-weight: 500;
  }
  .people {
    max-height: 220px;
  }
  .item {
    flex: none;
    border: 1px solid var(--line);
  }
  .lines {
    gap: 2px;
  }
  .checked,
  .checked:hover {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
</style>
