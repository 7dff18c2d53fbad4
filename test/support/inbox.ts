// A folder of files that OpenSSL signed, and Pechat's reports on it as short lines.
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { beforeAll } from 'vitest';
import { chiefReason } from '../../electron/api/report.ts';
import { engineForTest, scratchForFile, scratchForTest } from './fixtures.ts';
import { Authority, opensslSign, type Identity } from './pki.ts';
import { openssl } from './programs.ts';
import { verifyPaths } from './verdicts.ts';

type Files = Record<string, string | Buffer>;

export function inboxForFile() {
  const shared = scratchForFile();
  const pki = {} as { root: Authority; signer: Identity };
  let count = 0;
  beforeAll(async () => {
    pki.root = await Authority.root(shared.path('root'), 'Test Root');
    pki.signer = await pki.root.issue('Test Signer');
  });

  const sign = async (content: string | Buffer, ...more: string[]) =>
    readFileSync(await opensslSign(shared.write(`${++count}.txt`, content), pki.signer, more));

  async function signMail(entity: string | Buffer, ...more: string[]) {
    const { cert, key } = pki.signer;
    return (await openssl(['cms', '-sign', '-signer', cert, '-inkey', key, ...more], { input: entity }))
      .bytes;
  }

  function folderOf(files: Files) {
    const scratch = scratchForTest();
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(scratch.path(name)), { recursive: true });
      scratch.write(name, content);
    }
    return scratch;
  }

  /** Of the whole folder, or of the files that are `asked` about. */
  async function reportsIn(folder: string, asked = ['']) {
    const paths = asked.map((name) => (name ? `${folder}/${name}` : folder));
    const criteria = { trust: [pki.root.cert], revocation: 'off' as const };
    const { files } = await verifyPaths(engineForTest(shared.path('home')), paths, criteria);
    const within = (path: string) => relative(folder, path);
    return files.map((report) => ({
      ...report,
      path: within(report.path),
      of: report.content && within(report.content.path),
    }));
  }

  const reportsOn = (files: Files, asked?: string[]) => reportsIn(folderOf(files).folder, asked);

  /** Each report as its path, its verdict, its document and its chief reason. */
  const lines = (reports: Awaited<ReturnType<typeof reportsIn>>) =>
    reports.map((report) =>
      [report.path, report.verdict, report.of && `of ${report.of}`, chiefReason(report)?.code]
        .filter(Boolean)
        .join(' '),
    );

  const outline = async (files: Files, asked?: string[]) => lines(await reportsOn(files, asked));

  return { pki, shared, sign, signMail, folderOf, reportsIn, reportsOn, lines, outline };
}
