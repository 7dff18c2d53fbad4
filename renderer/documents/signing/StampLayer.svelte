<!-- On one page: the empty signature fields, and the stamp, which can be dragged and resized. -->
<script lang="ts">
  import type { Box, PageSize } from '../../../electron/api/commands/sign.ts';
  import { fitOnPage } from '../../../electron/api/stamp-place.ts';
  import { t } from '../../text/index.ts';
  import type { Signing } from './signing.svelte.ts';
  import { moveBox, resizeBox } from './stamp-box.ts';
  import StampPicture from './StampPicture.svelte';

  const KEY_STEP = 5;
  const ARROWS: Record<string, [number, number]> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  };

  let { signing, page, scale }: { signing: Signing; page: number; scale: number } = $props();
  const { options, identity } = $derived(signing.choices);
  const box = $derived(signing.placement?.page === page ? signing.placement.box : undefined);
  const size = $derived(signing.pdf?.pages[page - 1]);
  const fields = $derived(
    options.format === 'pades'
      ? (signing.pdf?.emptyFields ?? []).filter((one) => one.page === page && one.name !== options.field)
      : [],
  );

  function at({ x, y, width, height }: Box): (element: HTMLElement) => void {
    const pixels = (points: number): string => `${points * scale}px`;
    return ({ style }) =>
      void Object.assign(style, {
        left: pixels(x),
        bottom: pixels(y),
        width: pixels(width),
        height: pixels(height),
      });
  }

  /** Listens on the window, because the stamp is made anew when it crosses to another page. */
  function follow(start: PointerEvent, move: (event: PointerEvent) => void): void {
    if (start.button !== 0) return;
    start.stopPropagation();
    const dragging = new AbortController();
    addEventListener('pointermove', move, { signal: dragging.signal });
    addEventListener('selectstart', (event) => event.preventDefault(), { signal: dragging.signal });
    for (const end of ['pointerup', 'pointercancel'])
      addEventListener(end, () => dragging.abort(), { signal: dragging.signal });
  }

  function drag(start: PointerEvent, from: Box): void {
    const frame = (start.currentTarget as HTMLElement).getBoundingClientRect();
    const grip = { x: (start.clientX - frame.left) / scale, y: (frame.bottom - start.clientY) / scale };
    const target = signing;
    follow(start, ({ clientX, clientY }) => {
      const sheet = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-page]');
      const number = Number(sheet?.dataset.page);
      const paper = target.pdf?.pages[number - 1];
      if (!sheet || !paper) return;
      const { left, bottom, width } = sheet.getBoundingClientRect();
      const points = paper.width / width;
      const corner = { x: (clientX - left) * points - grip.x, y: (bottom - clientY) * points - grip.y };
      target.place({ page: number, box: fitOnPage({ ...from, ...corner }, paper) });
    });
  }

  function resize(start: PointerEvent, from: Box, paper: PageSize): void {
    follow(start, ({ clientX, clientY }) => {
      const [right, down] = [(clientX - start.clientX) / scale, (clientY - start.clientY) / scale];
      signing.place({ page, box: resizeBox(from, right, down, paper) });
    });
  }

  function nudge(event: KeyboardEvent, from: Box, paper: PageSize): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const change = event.shiftKey ? resizeBox : moveBox;
    signing.place({ page, box: change(from, arrow[0] * KEY_STEP, arrow[1] * KEY_STEP, paper) });
  }
</script>

{#each fields as { name, box: place } (name)}
  {#if place}
    <button type="button" class="field small" {@attach at(place)} onclick={() => (options.field = name)}>
      {t('stamp-sign-here')}
    </button>
  {/if}
{/each}

{#if box && size}
  {@const { template, image, reason, location, contact } = signing.choices.forEngine()}
  {@const stamp = {
    template,
    image,
    reason,
    location,
    contact,
    key: identity?.key,
    width: box.width,
    height: box.height,
  }}
  {#if options.field}
    <div class="stamp" {@attach at(box)}><StampPicture {stamp} {scale} /></div>
  {:else}
    <button
      type="button"
      class="stamp loose"
      aria-label={t('stamp-label')}
      title={t('stamp-hint')}
      {@attach at(box)}
      onpointerdown={(event) => drag(event, box)}
      onkeydown={(event) => nudge(event, box, size)}
    >
      <StampPicture {stamp} {scale} />
      <span class="corner" aria-hidden="true" onpointerdown={(event) => resize(event, box, size)}></span>
    </button>
  {/if}
{/if}

<style>
  /* These lie on white paper in either theme. */
  .stamp,
  .field {
    --ink: #2f4fc4;
    position: absolute;
    padding: 0;
    border: 0;
    background: none;
    outline: 1px dashed var(--ink);
    outline-offset: 2px;
  }
  .field {
    overflow: hidden;
    background: #e7ecfc;
    color: var(--ink);
    cursor: pointer;
  }
  .loose {
    cursor: move;
    touch-action: none;
  }
  button:focus-visible {
    outline: 2px solid var(--ink);
  }
  .corner {
    position: absolute;
    right: -14px;
    bottom: -14px;
    width: 24px;
    height: 24px;
    background: radial-gradient(circle, var(--ink) 4px, #fff 5px 6px, transparent 7px);
    cursor: nwse-resize;
  }
</style>
