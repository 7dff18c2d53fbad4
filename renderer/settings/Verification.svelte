<script lang="ts">
  import Checkbox from '../common/Checkbox.svelte';
  import { changeSettings, lockOf, preferences } from '../common/preferences.svelte.ts';
  import Select from '../common/Select.svelte';
  import { t } from '../text/index.ts';
  import TrustSets from './TrustSets.svelte';

  const { revocation = 'try', systemRoots, fetchIssuers } = $derived(preferences.settings);
  const options = $derived(
    (['try', 'require', 'off'] as const).map((value) => ({
      value,
      label: t(`settings-revocation-${value}`),
    })),
  );
</script>

<Select
  label={t('settings-revocation')}
  {options}
  value={revocation}
  onchange={(revocation) => changeSettings({ revocation })}
  {...lockOf('revocation')}
/>
<Checkbox
  label={t('settings-system-roots')}
  hint={t('settings-system-roots-hint')}
  checked={systemRoots}
  onchange={(systemRoots) => changeSettings({ systemRoots })}
  {...lockOf('systemRoots')}
/>
<TrustSets />
<Checkbox
  label={t('sets-fetch')}
  hint={t('sets-fetch-hint')}
  checked={fetchIssuers}
  onchange={(fetchIssuers) => changeSettings({ fetchIssuers })}
  {...lockOf('fetchIssuers')}
/>
