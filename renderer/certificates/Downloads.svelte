<!-- Shows each revocation list that is slow to download, whatever work is waiting for it. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { describeDownload, type Download } from '../../electron/api/download.ts';
  import { call } from '../bridge/engine.ts';
  import { follow } from '../common/follow.ts';
  import ProgressBar from '../common/ProgressBar.svelte';
  import { say } from '../text/index.ts';

  let downloads = $state.raw<Download[]>([]);

  function onEvent(download: Download): void {
    const others = downloads.filter(({ url }) => url !== download.url);
    downloads = download.ended
      ? others
      : [...others, download].sort((one, other) => one.url.localeCompare(other.url));
  }

  onMount(() =>
    follow((signal) =>
      call('certificates.watchDownloads', {}, { signal, onEvent }).finally(() => (downloads = [])),
    ),
  );
</script>

{#each downloads as download (download.url)}
  <!-- The figures change every second, which is too often to read aloud. -->
  <div class="padded" aria-live="off">
    <ProgressBar
      label={say(describeDownload(download))}
      progress={{ done: download.received, total: download.total ?? 0 }}
    />
  </div>
{/each}

<style>
  div {
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
  }
</style>
