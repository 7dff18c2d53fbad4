<!-- The ways to get a key. -->
<script lang="ts">
  import FileKey from '@lucide/svelte/icons/file-key';
  import FolderKey from '@lucide/svelte/icons/folder-key';
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import Usb from '@lucide/svelte/icons/usb';
  import type { KeyView } from '../../electron/api/key.ts';
  import { KEY_FILES, pickFile } from '../bridge/files.ts';
  import { ask } from '../common/dialogs.svelte.ts';
  import { identities } from '../common/identities.svelte.ts';
  import { toast, toastError } from '../common/toasts.svelte.ts';
  import { t } from '../text/index.ts';
  import { chooseContainer } from './containers.ts';
  import ImportKeyDialog from './ImportKeyDialog.svelte';
  import PracticeDialog from './PracticeDialog.svelte';
  import TokenDialog from './TokenDialog.svelte';

  const SOURCES = [
    { name: 'token', icon: Usb, add: () => ask(TokenDialog, {}) },
    { name: 'container', icon: FolderKey, add: () => chooseContainer().catch(toastError) },
    { name: 'file', icon: FileKey, add: importKey },
    { name: 'practice', icon: GraduationCap, add: () => ask(PracticeDialog, {}) },
  ] as const;

  let { onadded }: { onadded: (key: KeyView) => unknown } = $props();

  async function importKey(): Promise<KeyView | undefined> {
    const file = await pickFile(KEY_FILES);
    return file && ask(ImportKeyDialog, { file });
  }

  async function run(add: () => Promise<KeyView | undefined>): Promise<void> {
    const tell = onadded;
    const key = await add();
    if (!key) return;
    if (!key.certificate) toast(t('welcome-no-certificate'), { tone: 'warn' });
    else if (!key.practice) toast(t('welcome-ready', { name: key.certificate.name }));
    await identities.refresh();
    tell(key);
  }
</script>

<div class="sources">
  {#each SOURCES as way (way.name)}
    <button type="button" class="panel stack tight" onclick={() => run(way.add)}>
      <way.icon size={22} strokeWidth={1.75} color="var(--accent)" />
      <strong>{t(`welcome-${way.name}`)}</strong>
      <span class="small muted">{t(`welcome-${way.name}-text`)}</span>
    </button>
  {/each}
</div>

<style>
  .sources {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    gap: var(--s3);
  }
  button {
    align-items: flex-start;
    text-align: start;
    cursor: pointer;
  }
  button:hover {
    border-color: var(--accent);
  }
  strong {
    margin-top: var(--s1);
  }
</style>
