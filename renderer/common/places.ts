// How the place of a key or a certificate is shown.
import FolderKey from '@lucide/svelte/icons/folder-key';
import KeyRound from '@lucide/svelte/icons/key-round';
import Monitor from '@lucide/svelte/icons/monitor';
import Usb from '@lucide/svelte/icons/usb';
import type { KeyPlace } from '../../electron/api/key.ts';
import { t } from '../text/index.ts';
import { visibleName, type Icon } from './look.ts';

export type Place = Partial<KeyPlace>;

export function placeName({ provider, token, location = '' }: Place): string {
  if (token) return t('key-on-token', { label: token.label });
  if (provider === 'container') return t('key-in-container', { path: visibleName(location) });
  return t(provider === 'system' ? 'key-in-system' : 'key-here');
}

export function placeIcon({ provider, token }: Place): Icon {
  if (token) return Usb;
  if (provider === 'system') return Monitor;
  return provider === 'container' ? FolderKey : KeyRound;
}

/** Empty for the software store. */
export function placeId({ provider, token, location }: Place): string {
  return token?.uri ?? location ?? (provider === 'system' ? provider : '');
}
