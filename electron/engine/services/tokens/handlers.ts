import { resolve } from 'node:path';
import type { Devices } from '../../../api/commands/tokens.ts';
import type { TokenRef } from '../../../api/key.ts';
import { refuseIfLocked } from '../../io/policy.ts';
import { changeChosenDrivers } from '../../keys/pkcs11/chosen-drivers.ts';
import {
  driversFor,
  findToken,
  knownDrivers,
  openTokens,
  releaseDriver,
  scanDriver,
  scanDrivers,
} from '../../keys/pkcs11/devices.ts';
import { canonicalPath } from '../../keys/pkcs11/discovery.ts';
import { describeDevices, describeToken } from '../../keys/pkcs11/view.ts';
import { watchDevices } from '../../keys/pkcs11/watch.ts';
import type { Context, Handlers } from '../context.ts';

export const handlers: Handlers<'tokens'> = {
  'tokens.list': ({ token }, context) => listDevices(token, context),

  async 'tokens.watch'(_, context, emit) {
    await watchDevices(context, emit);
    return null;
  },

  'tokens.info': async ({ token }, context) => describeToken(await findToken(token, context)),

  async 'tokens.login'({ token, pin }, context) {
    await (await findToken(token, context)).stayLoggedIn(pin);
    // A good PIN clears the warnings.
    return describeToken(await findToken(token, context));
  },

  async 'tokens.logout'({ token }, context) {
    await (await findToken(token, context)).logOut();
    return null;
  },

  async 'tokens.logoutAll'(_, context) {
    await Promise.all(openTokens(context).map((token) => token.logOut()));
    return null;
  },

  async 'tokens.changePin'({ token, pin, newPin }, context) {
    await (await findToken(token, context)).changePin(pin, newPin);
    return null;
  },

  async 'tokens.unblock'({ token, adminPin, newPin }, context) {
    await (await findToken(token, context)).unblock(adminPin, newPin);
    return null;
  },

  async 'tokens.addDriver'({ driver }, context) {
    refuseIfLocked('drivers');
    // The name is kept as it was given, because a link outlives the versioned file behind it.
    const path = resolve(context.files.pathOf(driver));
    const { error } = await scanDriver(canonicalPath(path), context);
    if (error) throw error;
    await changeChosenDrivers(context.home, (chosen) => [...chosen, path]);
    return listDevices({}, context);
  },

  async 'tokens.removeDriver'(input, context) {
    const path = canonicalPath(input.path);
    await changeChosenDrivers(context.home, (chosen) => chosen.filter((one) => canonicalPath(one) !== path));
    if (!knownDrivers(context).includes(path)) await releaseDriver(path, context);
    return listDevices({}, context);
  },
};

async function listDevices(where: TokenRef, context: Context): Promise<Devices> {
  return describeDevices(await scanDrivers(driversFor(where, context), context), context.home);
}
