// Searching and editing need little code, so all that verifies, draws or parses is loaded when it is asked for.
import type { Progress } from '../../../api/command.ts';
import type { Query } from '../../../api/commands/archive.ts';
import { readActs, wipe } from '../../archive/disposal.ts';
import { readTypes } from '../../archive/document-types.ts';
import { deleteType, saveType } from '../../archive/type-editing.ts';
import type { Context, Handlers } from '../context.ts';
import { disposeOf, planDisposal, printAct } from './disposal.ts';
import { hold, relate, setAttributes } from './editing.ts';
import { archiveOf } from './open.ts';
import { retrieve } from './retrieval.ts';
import { findDocuments, listExpiring, listJournal, showDocument } from './viewing.ts';

export const handlers: Handlers<'archive'> = {
  'archive.types': (_, context) => archiveOf(context).read(readTypes),
  'archive.saveType': (type, context) =>
    archiveOf(context).write(context, (tx) => {
      saveType(tx, type, context.language);
      return readTypes(tx.db);
    }),
  'archive.deleteType': ({ name }, context) =>
    archiveOf(context).write(context, (tx) => {
      deleteType(tx, name, context.language);
      return readTypes(tx.db);
    }),

  'archive.suggest': async (input, context) =>
    (await import('./intake/add.ts')).suggestFiling(input, context),
  'archive.previewJoining': async (...call) => (await import('./intake/joining.ts')).previewJoining(...call),
  'archive.add': async (...call) => (await import('./intake/add.ts')).addFiles(...call),

  'archive.search': async (input, context, emit) => {
    await completeIndex(input, context, emit);
    return findDocuments(input, context);
  },
  'archive.show': ({ id }, context) => showDocument(id, context),
  'archive.examine': async (input, context) => (await import('./properties.ts')).examine(input, context),
  'archive.get': retrieve,

  'archive.set': setAttributes,
  'archive.relate': relate,
  'archive.split': async (input, context) => (await import('./split.ts')).split(input, context),
  'archive.hold': ({ id, reason }, context) => hold(id, reason, context),
  'archive.release': ({ id }, context) => hold(id, undefined, context),
  'archive.verify': async (input, context) => (await import('./renewal.ts')).verifyAgain(input, context),

  'archive.planDisposal': ({ ids }, context) => planDisposal(ids, context),
  'archive.dispose': disposeOf,
  'archive.compact': (_, context) => wipe(archiveOf(context), context).then(() => null),
  'archive.acts': (_, context) => archiveOf(context).read(readActs),
  'archive.printAct': printAct,

  'archive.journal': listJournal,
  'archive.seal': async (input, context) => (await import('./seal.ts')).sealJournal(input, context),
  'archive.check': async (...call) => (await import('./check.ts')).checkOwnArchive(...call),

  'archive.expiring': listExpiring,
  'archive.renew': async (...call) => (await import('./renewal.ts')).renew(...call),

  'archive.backup': async (...call) => (await import('./backup.ts')).backUp(...call),
  'archive.restore': async (...call) => (await import('./restore/restore.ts')).restore(...call),
  'archive.export': async (input, context, emit) => {
    await completeIndex(input.query, context, emit);
    return (await import('./bag/export.ts')).exportBag(input, context, emit);
  },
  'archive.import': async (...call) => (await import('./bag/import.ts')).importBag(...call),
  'archive.inventory': async (input, context, emit) => {
    await completeIndex(input.query, context, emit);
    return (await import('./inventory.ts')).writeInventory(input, context);
  },
  'archive.previewRegister': async (...call) =>
    (await (await import('./register/plan.ts')).planRegister(...call)).preview,
  'archive.importRegister': async (...call) => (await import('./register/import.ts')).importRegister(...call),
};

/** A search by words first waits for whatever an upgrade left to be indexed. */
async function completeIndex(
  query: Query | undefined,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<void> {
  const archive = archiveOf(context);
  if (!query?.text || !archive.isUpgraded) return;
  if (archive.read((db) => db.value('SELECT min(document) FROM stale_texts')) === undefined) return;
  await (await import('./stale-texts.ts')).indexStaleTexts(context, emit);
}
