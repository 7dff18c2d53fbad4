// Signed XML and containers: many files beside EU DSS, many references, a large list, and a large member.
import { createWriteStream, mkdirSync, truncateSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import yazl from 'yazl';
import { dssXml } from '../peers/dss-xml.ts';
import { Authority, type Identity } from '../support/pki.ts';
import { openssl } from '../support/programs.ts';
import { ENVELOPED, EXCLUSIVE, reference, transform, xades, xmlsecSign } from '../support/xml.ts';
import { MIB, type Bench } from './harness.ts';

const FILES = 1000;
const REFERENCES = 900;

export const packages = ['xmlsec1'];

/** An ASiC-S container whose one member, of 1 GiB, is compressed. */
async function writeLargeContainer(path: string, { key, cert }: Identity, member: string) {
  const args = ['cms', '-sign', '-binary', '-outform', 'DER', '-in', member, '-signer', cert, '-inkey', key];
  const zip = new yazl.ZipFile();
  zip.addFile(member, 'large.bin', { compressionLevel: 1 });
  zip.addBuffer((await openssl(args)).bytes, 'META-INF/signature.p7s');
  zip.end();
  await pipeline(zip.outputStream, createWriteStream(path));
}

export async function run(bench: Bench) {
  const { scratch } = bench;
  const root = await Authority.root(scratch.path('ca'), 'Test Root', { kind: 'rsa' });
  const [signer, ecSigner] = [
    await root.issue('Test Signer'),
    await root.issue('Test Signer', { kind: 'ec' }),
  ];
  const crl = await root.crl();
  const verify = (path: string) => () =>
    bench.pechat(['verify', path, '--trust', root.cert, '--crl', crl, '--offline']);

  const keyStore = scratch.path('signer.p12');
  await openssl([
    'pkcs12',
    '-export',
    '-inkey',
    signer.key,
    '-in',
    signer.cert,
    '-passout',
    'pass:test',
    '-out',
    keyStore,
  ]);
  const inbox = scratch.path('inbox');
  mkdirSync(inbox);
  const paths = Array.from({ length: FILES }, (_, index) => `${inbox}/${index}-enveloped-B.xml`);
  await dssXml('sign', root.cert, keyStore, 'none', ...paths);
  await bench.compare(`Verify ${FILES} XAdES files`, {
    ours: verify(inbox),
    peers: {
      'DSS, warm JVM': async () => ({ seconds: Number(await dssXml('time', root.cert, crl, inbox)) }),
    },
    speedup: 3,
    rounds: 1,
  });

  const ids = Array.from({ length: REFERENCES }, (_, index) => `line${index}`);
  const objects = ids.map(
    (id) => `<ds:Object Id="${id}"><Line><Item>${id}</Item><Sum>100</Sum></Line></ds:Object>`,
  );
  const many = xades(
    ecSigner,
    ids.map((id) => reference(`#${id}`, transform(EXCLUSIVE))),
    objects.join(''),
  );
  const title = `Verify a file with ${REFERENCES} references`;
  const [own] = await bench.compare(title, {
    ours: verify(scratch.write('many.xml', await xmlsecSign(many, ecSigner))),
    rounds: 3,
  });
  bench.report(`${title}, from the command's start`, own!.seconds, 's', { atMost: 1 });

  const entry = `<Entry kind="authority"><Name>Authority</Name><Data>${'QUJD'.repeat(100)}</Data></Entry>\n`;
  const list = `<List>${entry.repeat(12e6 / entry.length)}${xades(ecSigner, [reference('', ENVELOPED, transform(EXCLUSIVE))])}</List>`;
  await bench.compare('Verify a list of 12 MB', {
    ours: verify(scratch.write('list.xml', await xmlsecSign(list, ecSigner))),
    rounds: 1,
  });

  const member = scratch.write('large.bin', '');
  truncateSync(member, 1024 * MIB);
  await writeLargeContainer(scratch.path('large.asics'), signer, member);
  await bench.compare('Verify a container with a compressed member of 1 GiB', {
    ours: verify('large.asics'),
    peakMb: 250,
    rounds: 1,
  });
}
