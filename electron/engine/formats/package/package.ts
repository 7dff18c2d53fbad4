// A ZIP file that is signed as one thing, as ASiC, OpenDocument and Office files are: its members, by name.
import { ignoreRefusal } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { digestContent, type DigestAlgorithm } from '../../crypto/digests.ts';
import { streamIncludesText } from '../../io/search.ts';
import { sliceSource, type ByteSource, type Watch } from '../../io/source.ts';
import { spool } from '../../io/spool.ts';
import { normalised } from '../../io/text.ts';
import {
  inventoryOf,
  isCompressed,
  isZip,
  memberChunks,
  openMember,
  peekMember,
  type ZipInventory,
  type ZipMember,
} from '../../io/zip.ts';
import type { NamedSource } from '../format.ts';
import type { ExternalObject, Unresolved } from '../xml/references.ts';

const MAX_NAMED = 10;
const START_SIZE = 512;

interface Naming {
  /** Whether names that differ only in letter case are the same. */
  ignoresCase?: boolean;
}

/** Several rows of the table look into one file. */
const inventories = new WeakMap<ByteSource, Promise<ZipInventory>>();

/** `undefined` unless it is a ZIP file with a member of such a name. */
export async function openPackage(
  file: ByteSource,
  signatureName: RegExp,
  naming: Naming = {},
): Promise<Package | undefined> {
  if (!isZip(file)) return undefined;
  const pending = inventories.get(file) ?? inventoryOf(file);
  inventories.set(file, pending);
  const inventory = await pending;
  return inventory.members.some(({ name }) => signatureName.test(name))
    ? new Package(file, inventory, naming)
    : undefined;
}

export class Package {
  readonly members: ZipMember[];
  readonly #file: ByteSource;
  readonly #inventory: ZipInventory;
  readonly #byName: Map<string, ZipMember[]>;
  /** macOS decomposes й and ё in a name. */
  readonly #fold: (name: string) => string;
  readonly #byFoldedName: Map<string, ZipMember[]>;
  readonly #objects = new Map<ZipMember, ExternalObject>();

  constructor(file: ByteSource, inventory: ZipInventory, { ignoresCase }: Naming) {
    this.#fold = (name) => normalised(ignoresCase ? name.toLowerCase() : name, 'NFC');
    this.members = inventory.members;
    this.#file = file;
    this.#inventory = inventory;
    this.#byName = Map.groupBy(this.members, ({ name }) => name);
    this.#byFoldedName = Map.groupBy(this.members, ({ name }) => this.#fold(name));
  }

  /** In the order of their names, by which signatures are numbered. */
  named(pattern: RegExp): ZipMember[] {
    const inOrder = (one: ZipMember, other: ZipMember): number =>
      one.name.length - other.name.length || (one.name < other.name ? -1 : 1);
    return this.members.filter(({ name }) => pattern.test(name)).sort(inOrder);
  }

  /** The member that has one of these names or, failing that, one of them in another form. */
  find(names: string[], watch?: Watch): ExternalObject | Unresolved {
    const [name = ''] = names;
    const exact = names.flatMap((one) => this.#byName.get(one)?.slice(0, 2) ?? []);
    const folded = names.flatMap((one) => this.#byFoldedName.get(this.#fold(one))?.slice(0, 2) ?? []);
    const [member, another] = new Set(exact.length > 0 ? exact : folded);
    if (!member) return { name, intact: false, findings: [finding('part-missing', { name })] };
    if (another) return { name, intact: null, findings: [finding('member-ambiguous', { name })] };
    return this.open(member, watch);
  }

  /** It is hashed at most once for each algorithm, and never held whole. */
  open(member: ZipMember, watch: Watch = {}): ExternalObject {
    const known = this.#objects.get(member);
    if (known) return known;
    const digests = new Map<DigestAlgorithm, Promise<Buffer>>();
    const stream = (): AsyncIterable<Buffer> => memberChunks(this.#file, member, watch);
    function digest(algorithm: DigestAlgorithm): Promise<Buffer> {
      const pending =
        digests.get(algorithm) ?? digestContent([algorithm], stream()).then((one) => Buffer.concat(one));
      digests.set(algorithm, pending);
      return pending;
    }
    const object = { name: member.name, size: member.size, stream, digest };
    this.#objects.set(member, object);
    return object;
  }

  /** Whether a member of such a name has this ASCII text. One that is damaged has none. */
  async mentions(name: RegExp, text: RegExp, watch?: Watch): Promise<boolean> {
    for (const member of this.named(name))
      if (await streamIncludesText(memberChunks(this.#file, member, watch), text).catch(ignoreRefusal))
        return true;
    return false;
  }

  /** CMS looks at the start of its content, and only in rare cases at the whole, which is then unpacked in memory. */
  sourceOf(member: ZipMember): ByteSource {
    let whole: ByteSource | undefined;
    const read = (offset: number, length: number): Buffer => {
      const start =
        offset + length <= START_SIZE ? peekMember(this.#file, member, offset + length) : undefined;
      if (start?.length === offset + length) return start.subarray(offset);
      return (whole ??= openMember(this.#file, member)).read(offset, length);
    };
    return { size: member.size, read };
  }

  /** For random access. The compressed ones are unpacked into one spool, so that memory stays bounded. */
  async unpack(members: ZipMember[], resources: DisposableStack, watch?: Watch): Promise<NamedSource[]> {
    const file = this.#file;
    async function* inflated(): AsyncGenerator<Buffer> {
      for (const member of members.filter(isCompressed))
        yield* memberChunks(file, member, { signal: watch?.signal });
    }
    const unpacked = resources.use(await spool(inflated()));
    let end = 0;
    return members.map((member) => {
      const start = end;
      if (isCompressed(member)) end += member.size;
      return {
        name: member.name,
        source: isCompressed(member) ? sliceSource(unpacked, start, end) : openMember(file, member),
      };
    });
  }

  /** Whatever could make two programs see different files in it. */
  checkStructure(): Finding[] {
    const { inconsistent, hasGaps } = this.#inventory;
    const duplicated = [...this.#byName].filter(([, alike]) => alike.length > 1).map(([name]) => name);
    const climbing = this.members.map(({ name }) => name).filter((name) => name.split('/').includes('..'));
    return [
      ...duplicated.slice(0, MAX_NAMED).map((name) => finding('member-duplicated', { name })),
      ...[...inconsistent, ...climbing]
        .slice(0, MAX_NAMED)
        .map((name) => finding('member-ambiguous', { name })),
      ...(hasGaps ? [finding('container-has-gaps')] : []),
    ];
  }
}
