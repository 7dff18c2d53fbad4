// What a large trust store and both sets add to verifying one small file. PECHAT_CORPUS supplies the sets' lists.
import { hash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Authority, derOf, opensslSign } from '../support/pki.ts';
import { openssl } from '../support/programs.ts';
import type { Bench } from './harness.ts';

const STORED = { cer: 3000, crl: 500 };

export async function run(bench: Bench) {
  const corpus = process.env.PECHAT_CORPUS;
  if (!corpus) return console.log('Not run: it needs PECHAT_CORPUS.');
  const root = await Authority.root(bench.scratch.path('root'), 'Test Root');
  const signature = await opensslSign(
    bench.scratch.write('note.txt', 'text'),
    await root.issue('Test Signer'),
  );
  const inHome = (name: string) => ({ env: { PECHAT_HOME: bench.scratch.path(name) } });

  // Copies under other names stand for other authorities. Their signatures are never checked.
  const other = await Authority.root(bench.scratch.path('other'), 'Other 0000', { kind: 'rsa' });
  const crl = (await openssl(['crl', '-in', await other.crl(), '-outform', 'DER'])).bytes;
  const models = { cer: Buffer.from(derOf(other.cert), 'base64'), crl };
  mkdirSync(bench.scratch.path('full/trust'), { recursive: true });
  for (const kind of ['cer', 'crl'] as const) {
    for (let index = 0; index < STORED[kind]; index++) {
      const name = `Other ${String(index).padStart(4, '0')}`;
      const der = Buffer.from(models[kind].toString('latin1').replaceAll('Other 0000', name), 'latin1');
      writeFileSync(bench.scratch.path(`full/trust/${hash('sha256', der)}.${kind}`), der);
    }
  }
  await bench.pechat(['settings', 'offline=true'], inHome('full'));
  for (const set of ['russia', 'eu']) {
    await bench.pechat(['trust', 'enable', set], inHome('full'));
    await bench.pechat(
      ['trust', 'update', set, '--from', join(corpus, `trust-${set}/lists`)],
      inHome('full'),
    );
  }

  const verify = (home: string) =>
    bench.pechat(['verify', signature, '--trust', root.cert, '--offline'], inHome(home));
  bench.report(
    'The first verification after a change, which makes the index',
    (await verify('full')).seconds,
    's',
  );
  const [full, empty] = await bench.compare(
    'One small file, with 3,000 certificates, 500 CRLs and both sets',
    {
      ours: () => verify('full'),
      peers: { 'an empty store': () => verify('empty') },
      rounds: 15,
    },
  );
  bench.report('Its time, over that with an empty store', full!.seconds / empty!.seconds, '×', {
    atMost: 1.25,
  });
  bench.report('Its memory, likewise', full!.peakMb! / empty!.peakMb!, '×', { atMost: 1.25 });
}
