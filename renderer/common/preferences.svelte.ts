// The user's settings, and the two that the window itself obeys: language and theme.
import type { Settings } from '../../electron/api/commands/settings.ts';
import type { Locks } from '../../electron/api/commands/workstation.ts';
import { call } from '../bridge/engine.ts';
import { askHost, desktop } from '../bridge/host.ts';
import { t } from '../text/index.ts';
import { language, SYSTEM_LANGUAGE } from '../text/language.svelte.ts';
import { noteCriteriaChange } from './criteria.ts';
import { toastError } from './toasts.svelte.ts';

export const preferences = $state<{ settings: Settings; locks: Locks }>({
  settings: {},
  locks: { settings: [], lists: [], profiles: [], roots: [] },
});

/** Whether the administrator's policy keeps the user from changing a setting, or from adding to a list. */
export function isLocked(name: Locks['settings' | 'lists'][number]): boolean {
  const { settings, lists } = preferences.locks;
  return [...settings, ...lists].includes(name);
}

/** To spread over a setting's control, after its own hint. */
export function lockOf(name: keyof Settings): { disabled?: true; hint?: string } {
  return isLocked(name) ? { disabled: true, hint: t('settings-locked') } : {};
}

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
systemIsDark.addEventListener('change', apply);

/** The window opens even if the settings cannot be read. */
export async function loadPreferences(): Promise<void> {
  // What is wrong with the policy is told with the settings.
  call('workstation.locks', {}).then(
    (locks) => (preferences.locks = locks),
    () => {},
  );
  preferences.settings = (await call('settings.get', {}).catch(toastError)) ?? {};
  apply();
}

export async function changeSettings(changes: Settings): Promise<void> {
  preferences.settings = await call('settings.set', changes);
  apply();
  if (['systemRoots', 'revocation', 'offline', 'fetchIssuers'].some((name) => name in changes))
    noteCriteriaChange();
}

function apply(): void {
  const { language: chosen = 'system', theme = 'system' } = preferences.settings;
  language.current = chosen === 'system' ? SYSTEM_LANGUAGE : chosen;
  const systemTheme = systemIsDark.matches ? 'dark' : 'light';
  document.documentElement.lang = language.current;
  document.documentElement.dataset.theme = theme === 'system' ? systemTheme : theme;
  if (desktop) void askHost('appearance', { language: language.current, theme });
}
