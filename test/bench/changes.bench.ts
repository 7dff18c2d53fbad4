// Verifying PDFs whose later changes must be drawn.
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pythonWithPyHanko } from '../peers/install.ts';
import { Authority } from '../support/pki.ts';
import { proseOf, scanOf } from './documents.ts';
import type { Bench } from './harness.ts';

const FILES = 1000;
const SCAN_PAGES = 100;

export async function run(bench: Bench) {
  const { scratch } = bench;
  const root = await Authority.root(scratch.path('root'), 'Test Root', { kind: 'rsa' });
  const signers = [await root.issue('First Signer'), await root.issue('Second Signer')];
  /** Gives the folder of the results. */
  async function signTwice(folder: string) {
    for (const [index, { key, cert }] of signers.entries()) {
      const [from, to] = [
        index === 0 ? folder : `${folder}-once`,
        `${folder}-${index === 0 ? 'once' : 'twice'}`,
      ];
      const paths = readdirSync(scratch.path(from)).map((name) => join(from, name));
      await bench.pechat([
        'sign',
        ...paths,
        '--key',
        key,
        '--cert',
        cert,
        '--stamp',
        'auto',
        '--out-dir',
        to,
      ]);
    }
    return scratch.path(`${folder}-twice`);
  }
  const verify = (folder: string) => bench.pechat(['verify', folder, '--trust', root.cert, '--offline']);

  for (const folder of ['contracts', 'scan']) mkdirSync(scratch.path(folder));
  const contract = proseOf(3);
  for (let index = 0; index < FILES; index++) scratch.write(`contracts/${index}.pdf`, contract);
  const contracts = await signTwice('contracts');
  const paths = readdirSync(contracts).map((name) => join(contracts, name));
  const [python, script] = [await pythonWithPyHanko(), join(import.meta.dirname, '../peers/pyhanko_peer.py')];
  await bench.compare(`Verifying ${FILES} PDFs, each signed twice with stamps side by side`, {
    ours: () => verify(contracts),
    peers: { pyHanko: () => bench.program(python, [script, 'verify', root.cert, ...paths]) },
    speedup: 3,
    peakMb: 400,
    rounds: 1,
  });

  scratch.write('scan/scan.pdf', scanOf(SCAN_PAGES));
  const scan = await signTwice('scan');
  await bench.compare('Verifying a 200 MB scan that was signed twice with stamps', {
    ours: () => verify(scan),
    peakMb: 200,
    rounds: 3,
  });
}
