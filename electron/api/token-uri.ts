// PKCS #11 URIs (RFC 7512).
import { failure } from './errors.ts';
import type { TokenRef } from './key.ts';

export interface TokenUri {
  token: Omit<TokenRef, 'driver'>;
  modulePath?: string;
  /** The file that holds the PIN. */
  pinSource?: string;
  id?: string;
  label?: string;
}

const KNOWN = /^(token|serial|model|manufacturer|object|id|module-(path|name)|pin-source)$/;
/** These only narrow a choice which must come down to one key in any case; and slot numbers do not last. */
const PASSED_OVER =
  /^(type|object-type|slot-(id|description|manufacturer)|library-(version|description|manufacturer))$/;

export function isTokenUri(text: string): boolean {
  return /^pkcs11:/i.test(text);
}

/** No error quotes the URI, which may hold a PIN. */
export function parseTokenUri(uri: string): TokenUri {
  if (!isTokenUri(uri)) throw failure('token-uri-malformed');
  const [, path = '', query = ''] = /^[^:]*:([^?]*)(?:\?(.*))?$/s.exec(uri) ?? [];
  const values = new Map<string, Uint8Array>();
  for (const part of [...path.split(';'), ...query.split(/[&;]/)].filter(Boolean)) {
    const [, name, value = ''] = /^([\w-]+)=((?:[^%]|%[0-9a-f]{2})*)$/is.exec(part.trim()) ?? [];
    if (name === 'pin-value') throw failure('token-uri-pin');
    if (!name || values.has(name)) throw failure('token-uri-malformed');
    if (!KNOWN.test(name) && !PASSED_OVER.test(name)) throw failure('token-uri-attribute', { name });
    values.set(name, decodePercents(value));
  }

  const slot = [...values.keys()].find((name) => name.startsWith('slot-'));
  // The PIN must not go to whichever token happens to be plugged in.
  if (slot && !values.has('token') && !values.has('serial'))
    throw failure('token-uri-attribute', { name: slot });

  const text = (name: string): string | undefined =>
    values.get(name) && new TextDecoder().decode(values.get(name));
  const id = values.get('id');
  return {
    token: {
      label: text('token'),
      serial: text('serial'),
      model: text('model'),
      manufacturer: text('manufacturer'),
      driverName: text('module-name'),
    },
    modulePath: text('module-path'),
    pinSource: text('pin-source')?.replace(/^file:(\/\/)?/, ''),
    id: id && [...id].map((byte) => byte.toString(16).padStart(2, '0')).join(''),
    label: text('object'),
  };
}

export function formatTokenUri(token: TokenRef, key: { id?: string; label?: string } = {}): string {
  const texts = Object.entries({ token: token.label, serial: token.serial, object: key.label });
  const parts = texts.flatMap(([name, value]) => (value ? `${name}=${encodeURIComponent(value)}` : []));
  if (key.id) parts.push(`id=${key.id.replace(/../g, '%$&')}`);
  return `pkcs11:${parts.join(';')}`;
}

function decodePercents(value: string): Uint8Array {
  const bytesOf = (piece: string): number[] =>
    piece.startsWith('%') ? [parseInt(piece.slice(1), 16)] : [...new TextEncoder().encode(piece)];
  return Uint8Array.from(value.split(/(%..)/).flatMap(bytesOf));
}
