// The user's settings, and the two that the window itself obeys: language and theme.
import type { Settings } from '../../electron/api/commands/settings.ts';
import { call } from '../bridge/engine.ts';
import { askHost, desktop } from '../bridge/host.ts';
import { language, SYSTEM_LANGUAGE } from '../text/language.svelte.ts';
import { noteCriteriaChange } from './criteria.ts';
import { toastError } from './toasts.svelte.ts';

export const preferences = $state<{ settings: Settings }>({ settings: {} });

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
systemIsDark.addEventListener('change', apply);

/** The window opens even if the settings cannot be read. */
export async function loadPreferences(): Promise<void> {
  preferences.settings = (await call('settings.get', {}).catch(toastError)) ?? {};
  apply();
}

export async function changeSettings(changes: Settings): Promise<void> {
  preferences.settings = await call('settings.set', changes);
  apply();
  if (['systemRoots', 'revocation', 'offline'].some((name) => name in changes)) noteCriteriaChange();
}

function apply(): void {
  const { language: chosen = 'system', theme = 'system' } = preferences.settings;
  language.current = chosen === 'system' ? SYSTEM_LANGUAGE : chosen;
  const systemTheme = systemIsDark.matches ? 'dark' : 'light';
  document.documentElement.lang = language.current;
  document.documentElement.dataset.theme = theme === 'system' ? systemTheme : theme;
  if (desktop) void askHost('appearance', { language: language.current, theme });
}
