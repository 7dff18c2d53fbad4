// Signing PDFs: a large scan, and a batch beside pyHanko.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pythonWithPyHanko } from '../peers/install.ts';
import { buildPdf, LETTER } from '../support/pdf.ts';
import { Authority } from '../support/pki.ts';
import { succeed } from '../support/programs.ts';
import { proseOf, scanOf } from './documents.ts';
import type { Bench } from './harness.ts';

export const packages = ['qpdf'];

const SCAN_PAGES = 100;
const BATCH = 500;

interface Desk {
  bench: Bench;
  key: string;
  cert: string;
}

export async function run(bench: Bench) {
  // With an RSA key pyHanko spends most of its time loading the key again for each file.
  const root = await Authority.root(bench.scratch.path('root'), 'Test Root');
  const desk = { bench, ...(await root.issue('Test Signer')) };
  bench.scratch.write('scan.pdf', scanOf(SCAN_PAGES));
  bench.scratch.write('small.pdf', buildPdf(LETTER));
  await signScan(desk, '1:50,40,240,76', 'a stamp');
  await signScan(desk, 'auto', 'an automatic stamp');
  await signBatch(desk);
}

async function signScan({ bench, key, cert }: Desk, place: string, stamp: string) {
  const sign = (name: string) =>
    bench.pechat(['sign', name, '--key', key, '--cert', cert, '--stamp', place, '--force']);
  // Pechat waits until its result is on the disk, so the copy does too.
  const copyAndHash = 'dd if=scan.pdf of=copy.pdf bs=1M conv=fsync && openssl dgst -sha256 scan.pdf';

  const [ours, plain] = await bench.compare(`Signing a 200 MB scan, with ${stamp}`, {
    ours: () => sign('scan.pdf'),
    peers: { 'copy and hash': () => bench.program('sh', ['-c', copyAndHash]) },
    peakMb: 250,
  });
  const [startUp] = await bench.compare(`Signing a one-page PDF, with ${stamp}`, {
    ours: () => sign('small.pdf'),
  });
  const ratio = (ours!.seconds - startUp!.seconds) / plain!.seconds;
  bench.report(`The scan with ${stamp}, without start-up`, ratio, '× the time to copy and hash it', {
    atMost: 1.5,
  });
}

async function signBatch({ bench, key, cert }: Desk) {
  const { scratch } = bench;
  const plain = scratch.write('plain.pdf', proseOf(5));
  const forms = [[], ['--object-streams=generate'], ['--linearize']];
  const originals: Buffer[] = [];
  for (const flags of forms) originals.push((await succeed('qpdf', [...flags, plain, '-'])).bytes);
  mkdirSync(scratch.path('batch'));
  const paths = Array.from({ length: BATCH }, (_, index) =>
    scratch.write(`batch/${index}.pdf`, originals[index % forms.length]!),
  );

  const python = await pythonWithPyHanko();
  const script = join(import.meta.dirname, '../peers/pyhanko_peer.py');
  await bench.compare(`Signing ${BATCH} five-page PDFs with ECDSA P-256`, {
    ours: (round) =>
      bench.pechat(['sign', 'batch', '--key', key, '--cert', cert, '--out-dir', `ours${round}`]),
    peers: {
      pyHanko: (round) => bench.program(python, [script, 'sign', key, cert, `theirs${round}`, ...paths]),
    },
    speedup: 3,
    rounds: 3,
  });
}
