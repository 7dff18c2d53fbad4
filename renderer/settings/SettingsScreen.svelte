<script lang="ts">
  import Screen from '../common/Screen.svelte';
  import { t } from '../text/index.ts';
  import Repair from './Repair.svelte';
  import { SECTIONS } from './sections.ts';
</script>

<Screen title={t('screen-settings')}>
  <div class="scroll grow">
    <Repair />
    {#each SECTIONS as { title, content: Content } (title)}
      <section aria-labelledby={title}>
        <h2 id={title}>{t(title)}</h2>
        <div class="panel stack"><Content /></div>
      </section>
    {/each}
  </div>
</Screen>

<style>
  section {
    display: grid;
    grid-template-columns: 190px 1fr;
    gap: var(--s4);
    max-width: 820px;
    margin: var(--s4) auto;
    padding-inline: var(--s4);
  }
  h2 {
    padding-top: var(--s4);
    font-size: var(--text-m);
  }
</style>
