// ASiC, OpenDocument and Office files. One that is called valid must hold the documents that were signed, and no other.
import assert from 'node:assert/strict';
import { spellingsOf } from '../../../electron/engine/formats/xml/references.ts';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { inventoryOf, openMember } from '../../../electron/engine/io/zip.ts';
import { openssl } from '../../support/programs.ts';
import {
  asicManifest,
  asicMembers,
  docxMembers,
  odtMembers,
  packageOf,
  type Files,
} from '../../support/xml.ts';
import { zipOf, type Member } from '../../support/zip.ts';
import { file, TEXT, type Desk, type Sample } from '../desk.ts';
import { mutateBytes } from '../mutation/bytes.ts';
import type { Random } from '../mutation/random.ts';
import { mutateXml } from '../mutation/xml.ts';

const DOCUMENTS = { 'a.txt': TEXT, 'папка/b.txt': 'Deliver bricks' };
/** Signatures, and what no signature covers byte for byte. */
const NOT_DOCUMENT = /^(META-INF|_xmlsignatures|docProps|_rels)\/|^mimetype$|^\[Content_Types\]\.xml$/i;

async function membersOf(zip: Buffer) {
  const { members } = await inventoryOf(zip);
  return members.map((member) => ({
    name: member.name,
    read: () => openMember(bufferSource(zip), member).read(0, member.size),
  }));
}

/** OpenDocument signs the canonical form of its XML, so only the text of that is compared. A name may be escaped. */
async function documentsOf(zip: Buffer) {
  const documents = (await membersOf(zip)).filter(({ name }) => !NOT_DOCUMENT.test(name));
  const readings = documents.map(({ name, read }) =>
    name === 'content.xml'
      ? [name, /Pay \d*/.exec(String(read()))]
      : [spellingsOf(name)[0]!.toLowerCase(), read()],
  );
  return readings.map(String).sort();
}

function rearranged(members: Member[], random: Random): Member[] {
  const [one, other] = [random.pick(members), random.pick(members)];
  const replacing = (changes: Partial<Member>) =>
    members.map((member) => (member === one ? { ...one, ...changes } : member));
  const content = Buffer.from(one.content);
  const edit = () => replacing({ content: (content[0] === 0x3c ? mutateXml : mutateBytes)(content, random) });
  const name = String(one.name);
  const alike = random.pick([
    name,
    name.toUpperCase(),
    `/${name}`,
    `a/../${name}`,
    `${name}/`,
    encodeURI(name),
    `x${name}`,
  ]);
  return random.pick([
    edit,
    edit,
    edit,
    () => members.filter((member) => member !== one),
    () => replacing({ content: other.content }),
    () =>
      replacing(random.pick([{ name: alike }, { alias: String(other.name) }, { size: 1 }, { offset: 0 }])),
    () => [...members, { name: alike, content: other.content }],
  ])();
}

export async function samples(desk: Desk): Promise<Sample[]> {
  const signer = { key: desk.path('ec.key'), cert: desk.path('ec.pem') };
  async function cadesMembers(): Promise<Files> {
    const manifest = asicManifest('META-INF/signature.p7s', DOCUMENTS);
    const args = ['cms', '-sign', '-binary', '-outform', 'DER', '-signer', signer.cert, '-inkey', signer.key];
    return {
      ...DOCUMENTS,
      'META-INF/ASiCManifest.xml': manifest,
      'META-INF/signature.p7s': (await openssl(args, { input: manifest })).bytes,
    };
  }
  const makers = {
    'xades.asice': () => asicMembers(DOCUMENTS, signer),
    'cades.asice': cadesMembers,
    'a.odt': () => odtMembers(signer),
    'a.docx': () => docxMembers(signer),
  };

  const all: Sample[] = [];
  for (const [name, make] of Object.entries(makers)) {
    const original = await desk.kept(name, async () => packageOf(await make()));
    const members = (await membersOf(original)).map((member) => ({
      name: member.name,
      content: member.read(),
    }));
    const signed = await documentsOf(original);
    async function check(bytes: Buffer) {
      const { verdict } = (await desk.verify(name, bytes, {
        certificates: [file(desk.path('middle.pem'))],
      }))!;
      if (bytes === original) assert.equal(verdict, 'valid');
      if (verdict === 'valid') assert.deepEqual(await documentsOf(bytes), signed, 'valid, but changed');
    }
    const mutate = (bytes: Buffer, random: Random) =>
      random.pick([true, false, false]) ? mutateBytes(bytes, random) : zipOf(rearranged(members, random));
    all.push({ name, bytes: original, mutate, check });
  }
  return all;
}
