import { failure } from '../../../api/errors.ts';
import type { Identity, KeyView } from '../../../api/key.ts';
import { KEY_PAIR_ALGORITHMS, keySpec } from '../../keys/algorithms.ts';
import { isPractice } from '../../pki/certificate.ts';
import type { Context, Handlers } from '../context.ts';
import { promptOfToken } from '../tokens/view.ts';
import { removeFromTrustStore } from '../../trust/store.ts';
import { fileNeedsPassword } from './file-keys.ts';
import {
  findPlace,
  problemsOf,
  search,
  storePlace,
  survey,
  takeInventory,
  whileOpen,
  type Place,
} from './places.ts';
import { makePracticeIdentity } from './practice.ts';
import {
  ambiguity,
  answersTo,
  byPreference,
  certificateAnswersTo,
  fittingKeys,
  selectKey,
} from './selection.ts';
import { changePassword, exportKey, importKeys } from './transfer.ts';
import { placeOf } from './unlock.ts';
import { describeKey, describeKeys, promptOfStoredKey } from './view.ts';

export const handlers: Handlers<'keys'> = {
  async 'keys.identities'(_, context) {
    const keys = (await survey({}, context)).flatMap((inventory) => describeKeys(inventory, context.now()));
    return { identities: keys.filter(isIdentity) };
  },

  async 'keys.list'(input, context) {
    const inventories = await survey(input, context);
    const keys = inventories.flatMap((inventory) => describeKeys(inventory, context.now()));
    return { keys, problems: problemsOf(inventories) };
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
    if (found.length > 1) throw ambiguity(found.map(({ key }) => key));
    return describeKey(found[0].inventory, found[0].key, found[0].certificate, context.now());
  },

  async 'keys.prompt'({ key: ref, pin }, context) {
    if (ref.kind === 'file')
      return { need: fileNeedsPassword(ref, context) ? 'password' : 'none', label: ref.file.name };
    const place = await placeOf(ref, context);
    if (!place.token) return promptOfStoredKey(selectKey(ref, await takeInventory(place)));

    const prompt = promptOfToken(place.token);
    if (pin === undefined && !place.token.loggedIn) return prompt;
    const keys = await whileOpen(place, pin, async () => fittingKeys(ref, await takeInventory(place)));
    return { ...prompt, signaturePin: keys.some((key) => key.pinEachTime) && !place.token.has('pinPad') };
  },

  'keys.algorithms': () => ({
    algorithms: KEY_PAIR_ALGORITHMS.map(({ name, title, parameterSets = {} }) => ({
      name,
      title,
      parameterSets: Object.keys(parameterSets),
    })),
  }),

  async 'keys.generate'({ algorithm, parameterSet, label, token, pin }, context) {
    const spec = keySpec(algorithm, parameterSet);
    const place = await findPlace(token, context);
    return whileOpen(place, pin, async () =>
      viewOf(await place.holder.generate(spec, label, { pin }), place, context),
    );
  },

  'keys.import': async (input, context) =>
    viewOf(await importKeys(input, context), storePlace(context), context),

  'keys.practice': async (input, context) =>
    (await viewOf(await makePracticeIdentity(input, context), storePlace(context), context)) as Identity,

  async 'keys.export'(input, context) {
    await exportKey(input, context);
    return null;
  },

  async 'keys.changePassword'(input, context) {
    await changePassword(input, context);
    return null;
  },

  async 'keys.delete'({ key: ref, pin }, context) {
    if (ref.kind === 'file') throw failure('key-is-file');
    // A token's URI alone fits its only key, which is right for signing and too easy for deleting.
    const isNamed = ref.kind === 'stored' || (ref.id ?? ref.label) !== undefined;
    if (!isNamed && ref.fingerprint === undefined) throw failure('key-unnamed');
    const place = await placeOf(ref, context);
    await whileOpen(place, pin, async () => {
      const key = selectKey(ref, await takeInventory(place));
      if (!isNamed && !key.certificates.some(({ fingerprint }) => fingerprint === ref.fingerprint))
        throw failure('certificate-not-found', { which: ref.fingerprint ?? '' });
      await place.holder.deleteKey(key);
      removeFromTrustStore(context.home, { certificates: key.certificates.filter(isPractice), crls: [] });
    });
    return null;
  },
};

function isIdentity(key: KeyView): key is Identity {
  return key.certificate !== undefined && (key.certificate.canSign || key.certificate.canEncrypt);
}

async function viewOf(id: string, place: Place, context: Context): Promise<KeyView> {
  const inventory = await takeInventory(place);
  const key = selectKey({ kind: 'stored', id }, inventory);
  return describeKey(inventory, key, byPreference(key.certificates, context.now())[0], context.now());
}
