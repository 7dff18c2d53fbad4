// Updates the Russian set. Nothing here decides trust: a root counts by its fingerprint, and the rest is untrusted.
import { failure, toFailure, unlessRefused } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { filesAt } from '../../io/folder.ts';
import { readSmallFile } from '../../io/source.ts';
import { decodeText } from '../../io/text.ts';
import { readBundle } from '../../pki/bundle.ts';
import {
  distinct,
  isSelfIssued,
  readCertificate,
  readCertificates,
  type Certificate,
} from '../../pki/certificate.ts';
import { isSignedBy } from '../../pki/signature.ts';
import { parseXml } from '../../xml/parse.ts';
import { childAt, descendantsOf, rootOf, textOf } from '../../xml/tree.ts';
import {
  attemptPart,
  download,
  MAX_LIST_SIZE,
  type UpdateOrder,
  type UpdateOutcome,
} from '../sets/updating.ts';
import { HEAD_ROOTS, MINISTRY } from './head-roots.ts';
import { headRootOf, heldRussianSet } from './source.ts';

const LIST_ROOT = 'АккредитованныеУдостоверяющиеЦентры';

/** A file or an address. It gives certificates in DER. */
interface Part {
  name: string;
  read(): Buffer[] | Promise<Buffer[]>;
}

/** What was held stays: old documents need the authorities that have left the list since. */
export async function update(order: UpdateOrder): Promise<UpdateOutcome> {
  const held = heldRussianSet(order.home);
  using turn = await held.lock();
  const before = held.all().map(({ certificate }) => certificate);
  const parts = order.folder === undefined ? addresses(order, before) : files(order.folder);
  const failures: UpdateOutcome['failures'] = [];
  const found: Buffer[][] = [];
  let passedOver = 0;
  for (const [done, part] of parts.entries()) {
    order.route.signal?.throwIfAborted();
    order.onProgress({ done, total: parts.length });
    const encodings = await attemptPart(part.name, failures, () => part.read());
    if (encodings?.length === 0) passedOver++;
    found.push(encodings ?? []);
  }

  const read = found.flat().map((der) => unlessRefused(() => readCertificate(der)));
  const usable = read.filter((one) => one !== undefined).filter((one) => !isOtherRoot(one));
  if (usable.length === 0 && failures.length === 0)
    failures.push({ name: 'RU', error: toFailure(failure('lists-absent', { path: order.folder ?? '' })) });
  const all = distinct([...before, ...usable]);
  if (all.length > before.length)
    await held.replace(
      { certificates: all.length },
      all.map((certificate) => ({ certificate, facts: null })),
    );
  const remarks = [
    passedOver > 0 && notice('list-files-passed-over', { count: passedOver }),
    read.length > usable.length &&
      notice('list-certificates-left-out', { count: read.length - usable.length }),
  ];
  return { isUpdated: usable.length > 0, failures, remarks: remarks.filter((one) => one !== false) };
}

function addresses({ route }: UpdateOrder, held: Certificate[]): Part[] {
  const missing = HEAD_ROOTS.filter(
    (root) => !held.some(({ fingerprint }) => fingerprint === root.fingerprint),
  );
  const roots = missing.flatMap(({ url, fingerprint }): Part[] => {
    if (url === undefined) return [];
    const read = async (): Promise<Buffer[]> => {
      const root = readCertificates(await download(url, route)).find(
        (one) => one.fingerprint === fingerprint,
      );
      if (!root) throw failure('head-root-differs');
      return [root.der];
    };
    return [{ name: url, read }];
  });
  const { listUrl } = MINISTRY;
  return [...roots, { name: listUrl, read: async () => readMinistryList(await download(listUrl, route)) }];
}

function files(folder: string): Part[] {
  return filesAt(folder).map((name) => ({
    name,
    read() {
      const bytes = readSmallFile(name, MAX_LIST_SIZE);
      const start = decodeText(bytes.subarray(0, 4096)).trimStart();
      if (!start.startsWith('<')) return unlessRefused(() => readBundle(bytes).certificates) ?? [];
      return start.includes('TrustServiceStatusList') ? [] : readMinistryList(bytes);
    },
  }));
}

/** Its signature and its statuses are not read, so nothing in it is taken on its word. */
function readMinistryList(bytes: Buffer): Buffer[] {
  const root = rootOf(parseXml(bytes));
  const holders = descendantsOf(root, ({ localName }) => localName === 'ДанныеСертификата');
  if (root.localName !== LIST_ROOT || holders.length === 0) throw failure('list-unreadable');
  return holders.map((holder) => Buffer.from(textOf(childAt(holder, root.namespace, 'Данные')), 'base64'));
}

/** It could lead to no head root, whatever its name. */
function isOtherRoot(certificate: Certificate): boolean {
  return (
    isSelfIssued(certificate) && !headRootOf(certificate) && isSignedBy(certificate.signed, certificate.spki)
  );
}
