<!-- The people whose certificates are kept, and any that the user adds from files. -->
<script lang="ts" module>
  import type { CertificateView } from '../../../electron/api/certificate.ts';
  import type { FileRef } from '../../../electron/api/command.ts';

  export type Person = CertificateView & {
    own: boolean;
    /** Where it came from, if it is not kept yet. */
    file?: FileRef;
  };
</script>

<script lang="ts">
  import { onMount } from 'svelte';
  import { call } from '../../bridge/engine.ts';
  import { CERTIFICATE_FILES, pickFiles } from '../../bridge/files.ts';
  import Button from '../../common/Button.svelte';
  import { visibleName } from '../../common/look.ts';
  import Tag from '../../common/Tag.svelte';
  import { Task, type Control } from '../../common/task.svelte.ts';
  import TaskStatus from '../../common/TaskStatus.svelte';
  import TextField from '../../common/TextField.svelte';
  import { formatAlgorithm, formatDate, t } from '../../text/index.ts';

  /** A shorter list needs no search. */
  const SEARCH_FROM = 6;

  let { chosen, onchange }: { chosen: Person[]; onchange: (chosen: Person[]) => void } = $props();
  const listing = new Task();
  const reading = new Task();
  let people = $state.raw<Person[]>([]);
  let query = $state('');

  const listed = $derived(
    people.filter(({ subject, emails }) =>
      [subject, ...emails].join(' ').toLowerCase().includes(query.trim().toLowerCase()),
    ),
  );

  function add(more: Person[]): void {
    const all = new Map([...more, ...people].map((one) => [one.fingerprint, one]));
    people = [...all.values()].sort(
      (one, other) => Number(other.own) - Number(one.own) || one.name.localeCompare(other.name),
    );
  }

  function choose(fingerprint: string, isChosen: boolean): void {
    onchange(people.filter((one) => (one.fingerprint === fingerprint ? isChosen : chosen.includes(one))));
  }

  async function addKept(control: Control): Promise<void> {
    const { certificates } = await call('certificates.list', {}, control);
    const others = certificates.filter(
      ({ category, certificate }) =>
        category !== 'authority' && (!certificate.authority || certificate.canEncrypt),
    );
    add(others.map(({ certificate, category }) => ({ ...certificate, own: category === 'user' })));
  }

  async function addFiles(control: Control): Promise<void> {
    for (const file of await pickFiles(CERTIFICATE_FILES)) {
      const [certificate] = (await call('certificates.read', { file }, control)).certificates;
      if (!certificate) continue;
      add([{ ...certificate, own: false, file }]);
      choose(certificate.fingerprint, true);
    }
  }

  onMount(() => void listing.run(addKept));
</script>

{#if people.length >= SEARCH_FROM}<TextField type="search" label={t('search')} bind:value={query} />{/if}
<fieldset class="stack tight">
  <legend>{t('encrypt-recipients')}</legend>
  <div class="people stack tight scroll">
    {#each listed as person (person.fingerprint)}
      {@const { fingerprint, name, organisation, key, notAfter } = person}
      <label class="item choice">
        <input
          type="checkbox"
          checked={chosen.includes(person)}
          onchange={(event) => choose(fingerprint, event.currentTarget.checked)}
        />
        <span class="lines stack grow">
          <strong class="truncate" title={name}>{visibleName(name)}</strong>
          {#if organisation}<span class="small truncate" title={organisation}>
              {visibleName(organisation)}
            </span>{/if}
          <span class="small muted">
            {formatAlgorithm(key.title)}, {t('key-until', { date: formatDate(notAfter) })}
          </span>
        </span>
        {#if person.practice}<Tag tone="warn">{t('practice')}</Tag>{/if}
        {#if person.own}<Tag tone="info">{t('encrypt-you')}</Tag>{/if}
      </label>
    {:else}
      <p class="muted">{t(listing.running ? 'working' : query ? 'pages-not-found' : 'encrypt-nobody')}</p>
    {/each}
  </div>
  <div><Button onclick={() => reading.run(addFiles)}>{t('encrypt-add')}</Button></div>
  {#if chosen.some(({ file }) => file)}<p class="small muted">{t('encrypt-kept')}</p>{/if}
</fieldset>
<TaskStatus task={listing} />
<TaskStatus task={reading} />

<style>
  .people {
    max-height: 220px;
  }

  .lines {
    gap: 2px;
  }
</style>
