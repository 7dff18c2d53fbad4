// Ten times the size, pages, signatures or revisions may cost at most twelve times the time.
// It runs in one process, so that start-up does not flatter the ratio.
import { readFileSync } from 'node:fs';
import type { Call } from '../../electron/api/contract.ts';
import { Engine } from '../../electron/engine/services/engine.ts';
import { plainFiles } from '../../electron/engine/services/plain-files.ts';
import { buildPdf, revise, withPages } from '../support/pdf.ts';
import { Authority } from '../support/pki.ts';
import { proseOf, scanOf } from './documents.ts';
import { cpuTime, median, type Bench } from './harness.ts';

const FACTOR = 10;
const ROUNDS = 15;
const { refer } = plainFiles;

interface Kind {
  /** What there is more of, and how many the smaller file has. */
  what: string;
  count: number;
  make(count: number): Promise<Buffer>;
  /** Adds a signature, and writes the result to `signed`. */
  sign(path: string): Promise<unknown>;
}

export async function run(bench: Bench) {
  const { scratch } = bench;
  const root = await Authority.root(scratch.path('root'), 'Test Root');
  const { key, cert } = await root.issue('Test Signer');
  const engine = new Engine({ home: scratch.path('home'), files: plainFiles });
  const call: Call = (name, input) => engine.answer({ name, input, language: 'en' });
  const trust = [refer(root.cert)];
  const order = {
    key: { kind: 'file', file: refer(key), certificate: refer(cert) },
    out: refer(scratch.path('signed')),
    replace: true,
  } as const;

  async function sign(path: string, format: 'pades' | 'attached' = 'pades') {
    const [outcome] = (await call('sign.run', { ...order, files: [refer(path)], format })).files;
    if (outcome!.error) throw new Error(JSON.stringify(outcome));
  }
  async function cosign(path: string) {
    const other = await root.issue('Test Co-signer');
    const key = { kind: 'file', file: refer(other.key), certificate: refer(other.cert) } as const;
    await call('messages.cosign', { ...order, key, trust, file: refer(path) });
  }
  async function verify(path: string) {
    const [report] = (await call('verify.run', { files: [refer(path)], trust, offline: true })).files;
    if (report!.verdict !== 'valid') throw new Error(JSON.stringify(report));
  }
  async function signed(bytes: Buffer, by: Kind['sign'] = sign, times = 1) {
    for (let count = 0; count < times; count++) {
      await by(scratch.write('draft', bytes));
      bytes = readFileSync(scratch.path('signed'));
    }
    return bytes;
  }

  const pdf = (what: string, count: number, make: Kind['make']) => ({ what, count, make, sign });
  const kinds: Kind[] = [
    pdf('MB of scanned pages', 10, (count) => signed(scanOf(count / 2))),
    pdf('pages', 500, (count) => signed(buildPdf(withPages(count)), sign, 2)),
    pdf('signatures in a PDF', 10, (count) => signed(proseOf(5), sign, count)),
    pdf('revisions', 200, async (count) => {
      let bytes = await signed(proseOf(5));
      for (let index = 1; index < count; index++) bytes = revise(bytes, { [100 + index]: 'null' });
      return bytes;
    }),
    {
      what: 'signers of a message',
      count: 10,
      make: async (count) =>
        signed(await signed(proseOf(1), (path) => sign(path, 'attached')), cosign, count - 1),
      sign: (path) => call('messages.cosign', { ...order, trust, file: refer(path) }),
    },
  ];

  for (const { what, count, make, sign } of kinds) {
    const small = scratch.write('small', await make(count));
    const large = scratch.write('large', await make(count * FACTOR));
    for (const [verb, work] of Object.entries({ Signing: sign, Verifying: verify })) {
      const title = `${verb} with ${count * FACTOR} ${what}, beside ${count}`;
      const ratio = await costRatio(
        () => work(small),
        () => work(large),
      );
      bench.report(title, ratio, '× the processor time', { atMost: 12 });
    }
  }
  await engine.close();
}

/** The small file is done ten times a round, so that both pay their share of collecting garbage. */
async function costRatio(small: () => Promise<unknown>, large: () => Promise<unknown>) {
  const ratios = [];
  for (let round = 0; round < ROUNDS; round++) {
    const many = await cpuTime(async () => {
      for (let count = 0; count < FACTOR; count++) await small();
    });
    ratios.push((await cpuTime(large)).seconds / (many.seconds / FACTOR));
  }
  return median(ratios);
}
