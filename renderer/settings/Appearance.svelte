<script lang="ts">
  import Pair from '../common/Pair.svelte';
  import { changeSettings, lockOf, preferences } from '../common/preferences.svelte.ts';
  import Select from '../common/Select.svelte';
  import { t } from '../text/index.ts';

  const { language = 'system', theme = 'system' } = $derived(preferences.settings);
  // Each language goes by its own name, so that it can be found from the other.
  const languages = $derived([
    { value: 'system' as const, label: t('settings-system') },
    { value: 'en' as const, label: 'English' },
    { value: 'ru' as const, label: 'Русский' },
  ]);
  const themes = $derived(
    (['system', 'light', 'dark'] as const).map((value) => ({ value, label: t(`settings-${value}`) })),
  );
</script>

<Pair>
  <Select
    label={t('settings-language')}
    options={languages}
    value={language}
    onchange={(language) => changeSettings({ language })}
    {...lockOf('language')}
  />
  <Select
    label={t('settings-theme')}
    options={themes}
    value={theme}
    onchange={(theme) => changeSettings({ theme })}
    {...lockOf('theme')}
  />
</Pair>
