<!-- The picture of one page. The old picture stays, stretched, until one at the new scale is ready. -->
<script lang="ts">
  import { getAbortSignal } from 'svelte';
  import { t } from '../../text/index.ts';
  import { drawPage, type Pdf } from './pdf.svelte.ts';
  import type { PDFPageProxy } from 'pdfjs-dist';

  let { pdf, number, scale }: { pdf: Pdf; number: number; scale: number } = $props();
  let canvas = $state.raw<HTMLCanvasElement>();
  let failed = $state(false);
  let page: PDFPageProxy | undefined;
  // A derived value wakes the effect only when the number itself changes.
  const pixels = $derived(scale * devicePixelRatio);
  const which = $derived(number);

  async function draw(number: number, pixels: number, signal: AbortSignal): Promise<void> {
    try {
      page = await pdf.page(number);
      canvas = await drawPage(page, pixels, signal);
      failed = false;
    } catch {
      failed = !signal.aborted;
    }
  }

  $effect(() => void draw(which, pixels, getAbortSignal()));
  $effect(() => () => page?.cleanup());
</script>

<div class="picture" {@attach (holder) => canvas && holder.replaceChildren(canvas)}></div>
{#if failed}<p class="padded small">{t('pages-failed')}</p>{/if}

<style>
  .picture,
  .picture :global(canvas) {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
  p {
    position: relative;
    color: #b0261e;
  }
</style>
