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
  }

  let { png, title, size, place }: Props = $props();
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
    if (place && isLoaded) marker?.scrollIntoView({ block: 'center' });
  });
</script>

<figure>
  <figcaption class="caption">{title}</figcaption>
  <div class="sheet">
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
</figure>

<style>
  figure {
    margin: 0;
  }
  figcaption {
    position: sticky;
    top: 0;
    z-index: 1;
    padding: var(--s2) 0;
    background: var(--sunken);
  }
  .sheet {
    position: relative;
  }
  img {
    display: block;
    width: 100%;
  }
  /* The page is white in both themes. */
  .place {
    position: absolute;
    outline: 2px dashed #1f5fd6;
    outline-offset: 7px;
  }
</style>
