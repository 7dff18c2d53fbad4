<!-- One of the two pictures of "What changed", with the chosen finding's place marked and brought into view. -->
<script lang="ts">
  import type { PageSize } from '../../electron/api/commands/sign.ts';
  import type { Finding } from '../../electron/api/report.ts';

  interface Props {
    /** In Base64. */
    png: string;
    title: string;
    size: PageSize;
    place: Finding['rectangle'];
    isEnlarged: boolean;
  }

  let { png, title, size, place, isEnlarged }: Props = $props();
  let address = $state<string>();
  let isLoaded = $state(false);
  let marker = $state<HTMLElement>();

  const share = (part: number, whole: number): string => `${(100 * part) / whole}%`;

  $effect(() => {
    const bytes = Uint8Array.from(atob(png), (character) => character.charCodeAt(0));
    const made = (address = URL.createObjectURL(new Blob([bytes], { type: 'image/png' })));
    return () => URL.revokeObjectURL(made);
  });

  $effect(() => {
    void isEnlarged;
    if (place && isLoaded) marker?.scrollIntoView({ block: 'center', inline: 'center' });
  });
</script>

<figure>
  <figcaption class="caption">{title}</figcaption>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div class="scroll" role="group" tabindex="0" aria-label={title}>
    <div class={['sheet', { enlarged: isEnlarged }]}>
      <img src={address} alt={title} onload={() => (isLoaded = true)} />
      {#if place}
        <div
          class="place"
          bind:this={marker}
          style:left={share(place.x, size.width)}
          style:bottom={share(place.y, size.height)}
          style:width={share(place.width, size.width)}
          style:height={share(place.height, size.height)}
        ></div>
      {/if}
    </div>
  </div>
</figure>

<style>
  figure {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    margin: 0;
  }
  figcaption {
    padding: var(--s2) 0;
  }
  .scroll {
    overflow: auto;
  }
  .sheet {
    position: relative;
  }
  .enlarged {
    width: max(100%, 800px);
  }
  img {
    display: block;
    width: 100%;
  }
  /* The page is white in both themes. */
  .place {
    position: absolute;
    background: #d5e4ff;
    mix-blend-mode: multiply;
  }
</style>
