// Updates the EU's set: the list of lists from the pinned signers through its pivots, then each country's list.
import type { Notice } from '../../../api/catalogue.ts';
import { failure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { attemptPart, type UpdateOrder, type UpdateOutcome } from '../sets/updating.ts';
import { OFFICIAL_JOURNAL } from './official-journal.ts';
import { EU, heldEuSet, type Edition, type EuSummary } from './source.ts';
import { folderSupply, networkSupply, pivotNumber, type Supply } from './supply.ts';
import { checkListSignature, readServices, readTrustedList, type TrustedList } from './trusted-list.ts';

export async function update(order: UpdateOrder): Promise<UpdateOutcome> {
  const { folder, route } = order;
  const supply = folder === undefined ? networkSupply(OFFICIAL_JOURNAL.listUrl, route) : folderSupply(folder);
  const held = heldEuSet(order.home);
  using turn = await held.lock();
  const before = held.summary();
  const failures: UpdateOutcome['failures'] = [];
  const top = await attemptPart(EU, failures, () => takeListOfLists(supply, before, folder));
  if (!top) return { isUpdated: false, failures, remarks: [] };

  const pointers = top.list.pointers.filter(({ territory }) => territory !== EU);
  const editions: EuSummary['editions'] = { ...before?.editions, [EU]: top.list.edition };
  const services = Map.groupBy(held.all(), ({ facts }) => facts.country);
  const absent: string[] = [];
  const remarks: Notice[] = [];
  for (const [done, { territory, url, signers }] of pointers.entries()) {
    route.signal?.throwIfAborted();
    order.onProgress({ done, total: pointers.length });
    await attemptPart(territory, failures, async () => {
      const bytes = await supply.list(territory, url);
      if (!bytes) return void absent.push(territory);
      const list = readTrustedList(bytes);
      await accept(list, territory, signers, editions[territory]);
      const { entries, unreadable } = readServices(list);
      if (unreadable > 0)
        remarks.push(notice('list-certificates-unreadable', { country: territory, count: unreadable }));
      services.set(territory, entries);
      editions[territory] = list.edition;
    });
  }

  // A country that is no longer pointed to is dropped.
  const countries = [...new Set(pointers.map(({ territory }) => territory))];
  const entries = countries.flatMap((country) => services.get(country) ?? []);
  const kept = Object.entries(editions).filter(([territory]) => [EU, ...countries].includes(territory));
  await held.replace(
    { certificates: entries.length, editions: Object.fromEntries(kept), countries, signing: top.signing },
    entries,
  );
  if (absent.length > 0) remarks.push(notice('lists-not-in-folder', { countries: absent.join(', ') }));
  return { isUpdated: true, failures, remarks };
}

async function takeListOfLists(
  supply: Supply,
  before: EuSummary | undefined,
  folder = '',
): Promise<{ list: TrustedList; signing: EuSummary['signing'] }> {
  const bytes = await supply.list(EU, OFFICIAL_JOURNAL.listUrl);
  if (!bytes) throw failure('lists-absent', { path: folder });
  const list = readTrustedList(bytes);
  refuseIfOlder(list.edition, before?.editions[EU]);

  // Going on from the pivots already followed keeps a retired signer from coming back.
  const { notice: known, signers: pinned } = OFFICIAL_JOURNAL;
  let { pivots, signers } =
    before?.signing.notice === known ? before.signing : { pivots: [], signers: pinned };
  const place = list.references.indexOf(known);
  if (place === -1) throw failure('list-notice-unknown');
  const newer = list.references.slice(0, place).filter((url) => pivotNumber(url) !== undefined);
  for (const url of newer.toReversed()) {
    const number = pivotNumber(url) ?? 0;
    if (pivots.some((followed) => (pivotNumber(followed) ?? 0) >= number)) continue;
    const pivot = readTrustedList(await supply.pivot(url));
    await accept(pivot, EU, signers);
    // An old pivot under a new name would bring back the signers of its day.
    if (pivot.edition.sequence !== number || !pivot.references.includes(known))
      throw failure('list-misplaced');
    signers = pivot.pointers.filter(({ territory }) => territory === EU).flatMap((own) => own.signers);
    pivots = [...pivots, url];
  }
  await accept(list, EU, signers);
  return { list, signing: { notice: known, pivots, signers } };
}

async function accept(
  list: TrustedList,
  territory: string,
  signers: string[],
  held?: Edition,
): Promise<void> {
  await checkListSignature(list, signers);
  if (list.territory !== territory) throw failure('list-misplaced');
  refuseIfOlder(list.edition, held);
}

function refuseIfOlder({ sequence, issuedAt }: Edition, held: Edition | undefined): void {
  if (held && (sequence < held.sequence || (sequence === held.sequence && issuedAt < held.issuedAt)))
    throw failure('list-older', { offered: sequence, held: held.sequence });
}
