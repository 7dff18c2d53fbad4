import { failure } from '../../../api/errors.ts';
import type { Identity, KeyView } from '../../../api/key.ts';
import { KEY_PAIR_ALGORITHMS, keySpec } from '../../keys/algorithms.ts';
import { watchContainers } from '../../keys/cryptopro/discovery.ts';
import { promptFor } from '../../keys/opening.ts';
import { ableTo, takeInventory, whileOpen, type KeyHolder } from '../../keys/provider.ts';
import { destinationOf, holderOf, problemsOf, search, survey } from '../../keys/providers.ts';
import {
  ambiguity,
  answersTo,
  byPreference,
  certificateAnswersTo,
  namesIn,
  preferredKeys,
  selectKey,
} from '../../keys/selection.ts';
import { SoftwareStore } from '../../keys/store/software-store.ts';
import { describeKey, describeKeys } from '../../keys/view.ts';
import { isPractice } from '../../pki/certificate.ts';
import { markRevoked, readOfficeRevocations } from '../../trust/office-revocations.ts';
import { removeFromTrustStore } from '../../trust/store.ts';
import type { Context, Handlers } from '../context.ts';
import { addContainers, removeContainer } from './containers.ts';
import { makePracticeIdentity } from './practice.ts';
import { changePassword, exportKey, importKeys } from './transfer.ts';

export const handlers: Handlers<'keys'> = {
  async 'keys.identities'(_, context) {
    const keys = (await survey({}, context)).flatMap((inventory) => describeKeys(inventory, context.now()));
    return { identities: keys.map(revocationMarker(context)).filter(isIdentity) };
  },

  async 'keys.list'(input, context) {
    const inventories = await survey(input, context);
    const keys = inventories.flatMap((inventory) => describeKeys(inventory, context.now()));
    return { keys: keys.map(revocationMarker(context)), problems: problemsOf(inventories) };
  },

  async 'keys.find'({ which }, context) {
    const found = await search(context, (inventory) =>
      inventory.keys.flatMap((key) => {
        const certificates = byPreference(key.certificates, context.now());
        const named = certificates.find((certificate) => certificateAnswersTo(which, certificate));
        return named || answersTo(which, [key.label], [key.id])
          ? { inventory, key, certificate: named ?? certificates[0] }
          : [];
      }),
    );
    if (!found[0]) throw failure('key-not-found', { key: which });
    const { inventory } = found[0];
    const keys = found.map(({ key }) => key);
    const isOneHolder = found.every((one) => one.inventory === inventory);
    const [key, ...others] = isOneHolder ? preferredKeys(keys, 'signature') : keys;
    if (!key || others.length > 0) throw ambiguity(keys);
    const certificate = found[keys.indexOf(key)]?.certificate;
    const view = revocationMarker(context)(describeKey(inventory, key, certificate, context.now()));
    // A name that fits both keys of a container leaves the choice to what the key is used for.
    return keys.length > 1 ? { ...view, key: inventory.holder.referTo(key, [key]) } : view;
  },

  'keys.prompt': ({ key, pin }, context) => promptFor(key, pin, context),

  'keys.algorithms': () => ({
    algorithms: KEY_PAIR_ALGORITHMS.map(({ name, title, parameterSets = {} }) => ({
      name,
      title,
      parameterSets: Object.keys(parameterSets),
    })),
  }),

  async 'keys.generate'({ algorithm, parameterSet, label, token, pin }, context) {
    const spec = keySpec(algorithm, parameterSet);
    const holder = await destinationOf(token, context);
    return whileOpen(holder, pin, async () =>
      viewOf(await ableTo('generate', holder).generate(spec, label, { pin }), holder, context),
    );
  },

  'keys.import': async (input, context) =>
    viewOf(await importKeys(input, context), new SoftwareStore(context.home), context),

  'keys.practice': async (input, context) =>
    (await viewOf(
      await makePracticeIdentity(input, context),
      new SoftwareStore(context.home),
      context,
    )) as Identity,

  async 'keys.export'(input, context) {
    await exportKey(input, context);
    return null;
  },

  async 'keys.changePassword'(input, context) {
    await changePassword(input, context);
    return null;
  },

  'keys.addContainers': addContainers,

  async 'keys.removeContainer'({ folder }, context) {
    await removeContainer(context.files.pathOf(folder), context);
    return null;
  },

  async 'keys.watchContainers'(_, context, emit) {
    await watchContainers(context, () => emit(null));
    return null;
  },

  async 'keys.delete'({ key: ref, pin }, context) {
    if (ref.kind === 'file') throw failure('key-is-file');
    if (ref.kind === 'container') throw failure('cryptopro-stays');
    if (ref.kind === 'system') throw failure('system-key-stays');
    // A token's URI alone fits its only key, which is right for signing and too easy for deleting.
    const { id, label } = namesIn(ref);
    const isNamed = (id ?? label) !== undefined;
    if (!isNamed && ref.fingerprint === undefined) throw failure('key-unnamed');
    const holder = await holderOf(ref, context);
    await whileOpen(holder, pin, async () => {
      const key = selectKey(ref, await takeInventory(holder));
      if (!isNamed && !key.certificates.some(({ fingerprint }) => fingerprint === ref.fingerprint))
        throw failure('certificate-not-found', { which: ref.fingerprint ?? '' });
      await ableTo('deleteKey', holder).deleteKey(key);
      removeFromTrustStore(context.home, { certificates: key.certificates.filter(isPractice), crls: [] });
    });
    return null;
  },
};

function revocationMarker({ home }: Context): (key: KeyView) => KeyView {
  const revocations = readOfficeRevocations(home);
  return (key) => ({ ...key, certificate: key.certificate && markRevoked(key.certificate, revocations) });
}

function isIdentity(key: KeyView): key is Identity {
  return key.certificate !== undefined && (key.certificate.canSign || key.certificate.canEncrypt);
}

async function viewOf(id: string, holder: KeyHolder, context: Context): Promise<KeyView> {
  const inventory = await takeInventory(holder);
  const key = selectKey({ id }, inventory);
  const [certificate] = byPreference(key.certificates, context.now());
  return revocationMarker(context)(describeKey(inventory, key, certificate, context.now()));
}
