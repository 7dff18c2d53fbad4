<!-- One entry of the journal, in full. -->
<script lang="ts">
  import type { JournalEntry, Titles } from '../../electron/api/record.ts';
  import { formatDateTime } from '../text/index.ts';
  import { detailsOf, phrase } from './wording.ts';

  let { entry, titles }: { entry: JournalEntry; titles: Titles } = $props();
</script>

<p>
  {phrase(`action-${entry.action}`)}
  <span class="small muted">· {formatDateTime(entry.at)} · {entry.actor}</span>
</p>
{#each detailsOf(entry, titles) as line, index (index)}<p class="small muted">{line}</p>{/each}
