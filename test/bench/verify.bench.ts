// Verifying: one small file, folders of many, a very large file, and a very long revocation list.
import { randomBytes } from 'node:crypto';
import { appendFileSync, copyFileSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { addon } from '../../electron/engine/crypto/gost/addon.ts';
import { pythonWithPyHanko } from '../peers/install.ts';
import { buildPdf, say, withPages } from '../support/pdf.ts';
import { Authority, opensslSign, type Identity, type KeyKind } from '../support/pki.ts';
import { openssl } from '../support/programs.ts';
import { MIB, type Bench } from './harness.ts';

export const packages = ['libengine-gost-openssl', 'libnss3-tools', 'poppler-utils'];

const FILES = 1000;
const SIGNERS = 20;
const REVOKED = 410_000;

interface Office {
  root: Authority;
  middle: Authority;
  signers: Identity[];
}

export async function run(bench: Bench) {
  const [rsa, gost] = [await office(bench, 'rsa'), await office(bench, 'gost256')];
  await manyPdfs(bench, rsa);
  await manyDetached(bench, gost);
  await oneSmallFile(bench, rsa);
  await longList(bench, rsa);
  const path = addon().choosePath(process.env.PECHAT_PORTABLE === '1');
  await largeFile(bench, gost, `GOST, ${path} path`, path === 'avx512' ? 2 : undefined);
  await largeFile(bench, rsa, 'SHA-256', 1 / 1.2);
}

async function office(bench: Bench, kind: KeyKind): Promise<Office> {
  const root = await Authority.root(bench.scratch.path(kind), 'Test Root', { kind });
  const middle = await root.subordinate('Test Middle');
  const signers: Identity[] = [];
  for (let index = 0; index < SIGNERS; index++) signers.push(await middle.issue(`Test Signer ${index}`));
  return { root, middle, signers };
}

/** Each signer signs a share of the files, with the chain, into `folder`. */
async function signShares(
  bench: Bench,
  { middle, signers }: Office,
  folder: string,
  make: (index: number) => string,
) {
  mkdirSync(bench.scratch.path(folder));
  const paths = Array.from({ length: FILES }, (_, index) => make(index));
  for (const [share, { key, cert }] of signers.entries()) {
    const chain = bench.scratch.write(
      'chain.pem',
      [cert, middle.cert].map((path) => readFileSync(path)).join(''),
    );
    const own = paths.filter((_, index) => index % SIGNERS === share);
    await bench.pechat(['sign', ...own, '--key', key, '--cert', chain, '--out-dir', folder]);
  }
  return bench.scratch.path(folder);
}

const eachFile = (bench: Bench, pattern: string, command: string) =>
  bench.program('sh', ['-ec', `for file in ${pattern}; do ${command}; done`]);

async function manyPdfs(bench: Bench, rsa: Office) {
  mkdirSync(bench.scratch.path('unsigned'));
  const make = (index: number) =>
    bench.scratch.write(
      `unsigned/${index}.pdf`,
      buildPdf(withPages(3, (page) => say(`Contract ${index}, page ${page}`, 700))),
    );
  const folder = await signShares(bench, rsa, 'pdfs', make);
  const paths = readdirSync(folder).map((name) => join(folder, name));
  const ours = () => bench.pechat(['verify', folder, '--trust', rsa.root.cert, '--offline']);

  const [python, script] = [await pythonWithPyHanko(), join(import.meta.dirname, '../peers/pyhanko_peer.py')];
  await bench.compare(`Verifying ${FILES} PDFs, beside pyHanko in one process`, {
    ours,
    peers: { pyHanko: () => bench.program(python, [script, 'verify', rsa.root.cert, ...paths]) },
    speedup: 5,
    rounds: 3,
  });

  mkdirSync(bench.scratch.path('nss'));
  await bench.program('certutil', ['-N', '-d', 'nss', '--empty-password']);
  await bench.program('certutil', ['-A', '-d', 'nss', '-n', 'root', '-t', 'C,C,C', '-i', rsa.root.cert]);
  await bench.compare(`Verifying ${FILES} PDFs, beside pdfsig run for each`, {
    ours,
    peers: { pdfsig: () => eachFile(bench, 'pdfs/*', 'pdfsig -nssdir nss -no-ocsp "$file"') },
    speedup: 3,
    rounds: 3,
  });
}

async function manyDetached(bench: Bench, gost: Office) {
  const folder = await signShares(bench, gost, 'detached', (index) =>
    bench.scratch.write(`detached/${index}.txt`, randomBytes(20_000)),
  );
  const check = `openssl cms -verify -binary -inform DER -in "$file.sig" -content "$file" -CAfile ${gost.root.cert} -no-CApath -no-CAstore -out /dev/null`;
  await bench.compare(`Verifying ${FILES} detached GOST signatures with their chain`, {
    ours: () => bench.pechat(['verify', folder, '--trust', gost.root.cert, '--offline']),
    peers: { 'openssl, for each': () => eachFile(bench, 'detached/*.txt', check) },
    speedup: 2,
    rounds: 3,
  });
}

async function oneSmallFile(bench: Bench, { root, middle, signers }: Office) {
  copyFileSync(bench.scratch.path('pdfs/0.signed.pdf'), bench.scratch.path('one.pdf'));
  await opensslSign(bench.scratch.write('note.txt', 'text'), signers[0]!, ['-certfile', middle.cert]);
  for (const name of ['one.pdf', 'note.txt.sig']) {
    const [ours, bare] = await bench.compare(`Verifying one small file, ${name}`, {
      ours: () => bench.pechat(['verify', name, '--trust', root.cert]),
      peers: { 'node alone': () => bench.program(process.execPath, ['-e', '']) },
      rounds: 21,
    });
    bench.report(`That, over a bare start of Node`, (ours!.seconds - bare!.seconds) * 1000, 'ms', {
      atMost: 100,
    });
  }
}

async function longList(bench: Bench, { root, middle, signers }: Office) {
  const row = () =>
    `R\t300101000000Z\t250101000000Z,superseded\t4${randomBytes(16).toString('hex').slice(1).toUpperCase()}\tunknown\t/CN=Revoked\n`;
  appendFileSync(middle.index, Array.from({ length: REVOKED }, row).join(''));
  const list = bench.scratch.path('long.crl');
  await openssl(['crl', '-in', await middle.crl(), '-outform', 'DER', '-out', list]);
  const lists = ['--crl', list, '--crl', await root.crl()];
  const title = `Checking a signature against a CRL of ${(statSync(list).size / 1e6).toFixed(0)} MB`;
  const [ours] = await bench.compare(title, {
    ours: () =>
      bench.pechat(['verify', 'note.txt.sig', '--trust', root.cert, '--revocation', 'require', ...lists]),
    peers: {
      'openssl verify': () =>
        bench.program('openssl', [
          'verify',
          '-crl_check',
          '-CRLfile',
          list,
          '-CAfile',
          root.cert,
          '-untrusted',
          middle.cert,
          signers[0]!.cert,
        ]),
    },
    peakMb: 200,
  });
  bench.report('That, by the clock', ours!.seconds, 's', { atMost: 1 });
}

async function largeFile(bench: Bench, { middle, signers }: Office, title: string, speedup?: number) {
  const { key, cert } = signers[0]!;
  const path = bench.file('large.bin', 1024);
  const cms = (args: string[]) => bench.program('openssl', ['cms', '-binary', ...args]);
  const comparison = { speedup, bytes: 1024 * MIB, peakMb: 250, rounds: 3 };
  await bench.compare(`Signing 1 GiB detached, ${title}`, {
    ours: () => bench.pechat(['sign', path, '--key', key, '--cert', cert, '--force']),
    peers: {
      openssl: () =>
        cms(['-sign', '-in', path, '-signer', cert, '-inkey', key, '-outform', 'DER', '-out', 'theirs.der']),
    },
    ...comparison,
  });
  const trust = ['-CAfile', middle.cert, '-partial_chain'];
  await bench.compare(`Verifying 1 GiB detached, ${title}`, {
    ours: () => bench.pechat(['verify', `${path}.sig`, '--trust', middle.cert]),
    peers: {
      openssl: () =>
        cms([
          '-verify',
          '-inform',
          'DER',
          '-in',
          `${path}.sig`,
          '-content',
          path,
          ...trust,
          '-out',
          '/dev/null',
        ]),
    },
    ...comparison,
  });
}
