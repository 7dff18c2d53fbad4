import type { Devices } from '../../../api/commands/tokens.ts';
import { toFailure } from '../../../api/errors.ts';
import type { PinPrompt, TokenView } from '../../../api/key.ts';
import { formatTokenUri } from '../../../api/token-uri.ts';
import { KEY_PAIR_ALGORITHMS } from '../algorithms.ts';
import { readChosenDrivers } from './chosen-drivers.ts';
import { tokensOf, type Scan } from './devices.ts';
import { canonicalPath } from './discovery.ts';
import { generatingMechanism } from './key-pair.ts';
import type { Token } from './token.ts';
import { onlyStores, typeOf } from './token-type.ts';

export function describeToken(token: Token): TokenView {
  const { label, model, manufacturer, serial, pinLength } = token.info;
  const ref = { serial, label };
  return {
    ref,
    type: typeOf(token.info),
    label,
    model,
    manufacturer,
    serial,
    driver: token.driver.path,
    uri: formatTokenUri(ref),
    loggedIn: token.loggedIn,
    readOnly: token.has('writeProtected'),
    onlyStores: onlyStores(token.info),
    pinPad: token.has('pinPad'),
    pinLength,
    pinWarning: token.pinWarning,
    adminPinWarning: token.adminPinWarning,
    algorithms: KEY_PAIR_ALGORITHMS.filter(({ shape }) => token.offers(generatingMechanism(shape))).map(
      ({ name }) => name,
    ),
  };
}

export function describeDevices(scans: Scan[], home: string): Devices {
  const chosen = readChosenDrivers(home).map(canonicalPath);
  return {
    tokens: tokensOf(scans).map(describeToken),
    drivers: scans.map(({ path, error }) => ({
      path,
      chosen: chosen.includes(path),
      error: error && toFailure(error),
    })),
  };
}

export function promptOfToken(token: Token): PinPrompt {
  const need = token.has('pinPad') ? 'pad' : 'pin';
  return { need: token.loggedIn ? 'none' : need, label: token.name, warning: token.pinWarning };
}
