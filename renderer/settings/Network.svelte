<script lang="ts">
  import Checkbox from '../common/Checkbox.svelte';
  import { changeSettings, lockOf, preferences } from '../common/preferences.svelte.ts';
  import { t } from '../text/index.ts';
  import TextSetting from './TextSetting.svelte';
</script>

<Checkbox
  label={t('settings-offline')}
  hint={t('settings-offline-hint')}
  checked={preferences.settings.offline}
  onchange={(offline) => changeSettings({ offline })}
  {...lockOf('offline')}
/>
<TextSetting
  name="tsa"
  label={t('settings-tsa')}
  hint={t('settings-tsa-hint')}
  refusal={t('settings-bad-address')}
/>
<TextSetting
  name="tsaPolicy"
  label={t('settings-tsa-policy')}
  hint={t('settings-tsa-policy-hint')}
  refusal={t('settings-bad-oid')}
/>
<TextSetting
  name="proxy"
  label={t('settings-proxy')}
  hint={t('settings-proxy-hint')}
  refusal={t('settings-bad-address')}
/>
