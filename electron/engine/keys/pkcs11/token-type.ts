import type { TokenType } from '../../../api/key.ts';
import { Mechanism } from './constants.ts';
import type { TokenInfo } from './module.ts';

const TYPES: [RegExp, TokenType][] = [
  // These only store other products' key containers.
  [/rutoken (s|lite)\b/i, 'rutoken-storage'],
  [/rutoken|aktiv co/i, 'rutoken'],
  [/jacarta|aladdin r\.?d/i, 'jacarta'],
  [/safenet|etoken|gemalto|thales/i, 'safenet'],
  [/esmart|isbc/i, 'esmart'],
  [/crypto-? ?pro/i, 'cryptopro'],
  [/yubi/i, 'yubikey'],
  [/softhsm/i, 'softhsm'],
];

const { rsaPkcs1, rsaRaw, rsaPss, ecdsa, eddsa, gost256Sign, gost512Sign } = Mechanism;
const SIGNING: number[] = [rsaPkcs1, rsaRaw, rsaPss, ecdsa, eddsa, gost256Sign, gost512Sign];

export function typeOf({ manufacturer, model }: Pick<TokenInfo, 'manufacturer' | 'model'>): TokenType {
  return TYPES.find(([pattern]) => pattern.test(`${manufacturer} ${model}`))?.[1] ?? 'other';
}

/** Such a token, a Rutoken Lite or a JaCarta LT for one, is a protected drive for another product's containers. */
export function onlyStores(info: TokenInfo): boolean {
  return typeOf(info) === 'rutoken-storage' || !info.mechanisms.some((one) => SIGNING.includes(one));
}
