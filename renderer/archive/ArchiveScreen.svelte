<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { pickFiles } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import Screen from '../common/Screen.svelte';
  import Tabs from '../common/Tabs.svelte';
  import TextField from '../common/TextField.svelte';
  import { toastError } from '../common/toasts.svelte.ts';
  import { onCommand, onFiles, onShown } from '../shell/navigation.svelte.ts';
  import { t } from '../text/index.ts';
  import { archive, type Part } from './archive.svelte.ts';
  import Catalogue from './Catalogue.svelte';
  import DueList from './DueList.svelte';
  import ExpiringList from './ExpiringList.svelte';
  import ExportDialog from './ExportDialog.svelte';
  import ImportDialog from './ImportDialog.svelte';
  import { fileDocuments, tellOf } from './intake.ts';
  import Journal from './Journal.svelte';
  import TypesDialog from './TypesDialog.svelte';

  const PARTS = { documents: Catalogue, due: DueList, expiring: ExpiringList, journal: Journal };

  let search = $state<TextField>();
  const tabs = $derived(
    (Object.keys(PARTS) as Part[]).map((value) => ({ value, label: t(`archive-tab-${value}`) })),
  );

  onFiles('archive', fileDocuments);
  onCommand('archive', 'find', () => search?.focus());
  // The command, or signing on another screen, may have changed the archive meanwhile.
  onShown('archive', () => {
    refresh();
    addEventListener('focus', refresh);
    return () => removeEventListener('focus', refresh);
  });

  function refresh(): void {
    archive.changed();
    archive.loadTypes().catch(toastError);
  }

  function exportFound(): void {
    const { query, found } = archive;
    void ask(ExportDialog, { selection: { query: $state.snapshot(query) }, count: found }).then(
      archive.changed,
    );
  }
</script>

<Screen title={t('screen-archive')}>
  {#snippet tools()}
    <div class="search grow" role="search">
      <TextField
        type="search"
        label={t('archive-search')}
        placeholder={t('archive-search')}
        hideLabel
        bind:value={archive.query.text}
        oninput={() => (archive.part = 'documents')}
        bind:this={search}
      />
    </div>
    <Button onclick={() => ask(TypesDialog, {}).then(refresh)}>{t('archive-types')}</Button>
    <Button onclick={async () => tellOf(await ask(ImportDialog, {}))}>{t('archive-import')}</Button>
    <Button disabled={archive.found === 0 || archive.part !== 'documents'} onclick={exportFound}>
      {t('archive-export')}
    </Button>
    <Button kind="primary" icon={Plus} onclick={async () => fileDocuments(await pickFiles())}>
      {t('archive-file')}
    </Button>
  {/snippet}
  <Tabs label={t('archive-tabs')} {tabs} bind:value={archive.part}>
    {#snippet children(part)}
      {@const Content = PARTS[part]}
      <Content />
    {/snippet}
  </Tabs>
</Screen>

<style>
  .search {
    min-width: 180px;
  }
</style>
