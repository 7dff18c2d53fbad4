// pyHanko judges the PDFs that Pechat signs, and reads later changes beside it.
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { file, scratchForFile, servicesForFile } from '../support/fixtures.ts';
import { buildPdf, FORM, LETTER, pdfsig } from '../support/pdf.ts';
import { succeed } from '../support/programs.ts';
import { keyOf, signingDesk, type Options } from '../support/signing.ts';
import { corpus, pythonWithPyHanko } from './install.ts';

const desk = await signingDesk(scratchForFile());
const python = await pythonWithPyHanko();
const services = await servicesForFile();

type Opinion = { field?: string; changes: string; why?: string; accepted?: boolean; allowed?: boolean };

async function pyHanko(paths: string[], root = desk.root.cert, verb = 'verify'): Promise<Opinion[][]> {
  return JSON.parse(
    (await succeed(python, [join(import.meta.dirname, 'pyhanko_peer.py'), verb, root, ...paths])).stdout,
  );
}

/** The rows of "Beside pyHanko" in docs/pdf.md. */
const EXPLAINED = [
  /were freed in the revision/,
  /VRI key \S+ was modified/,
  /Values for dict key \/(Resources|StructTreeRoot) differ/,
  /is also used in/,
  /Dict keys differ: .*'\/Names'/,
  /only allowed after an approval signature/,
  /UNREADABLE (KeyError|PdfReadError)/,
  /pdf-change-field-(hides|overlaps)/,
];

const AUTO = { kind: 'auto' } as const;
const ACCEPTED = { accepted: true, allowed: true };
const elsewhere = () => ({ out: file(desk.save('')), replace: true });

describe('pyHanko accepts', async () => {
  services.publishCrl(desk.root);
  const service = { tsa: await services.addTimestamps(desk.root), trust: [file(desk.root.cert)] };

  test.each(['rsa', 'ec'] as const)('every level, with an %s key', async (kind) => {
    const key = keyOf(await desk.root.issue('Signer', { kind }));
    const paths = [];
    for (const level of ['B', 'T', 'LT', 'LTA'] as const)
      paths.push((await desk.sign(buildPdf(LETTER), { ...service, key, level, stamp: AUTO })).path);
    expect(await pyHanko(paths.slice(0, 2))).toMatchObject([
      [{ ...ACCEPTED, changes: 'NONE', timestamped: false }],
      [{ ...ACCEPTED, changes: 'NONE', timestamped: true }],
    ]);
    expect(await pyHanko(paths.slice(2), desk.root.cert, 'long-term')).toMatchObject([
      [{ ...ACCEPTED, changes: 'LTA_UPDATES', timestamped: true }],
      [
        { ...ACCEPTED, changes: 'LTA_UPDATES', timestamped: true },
        { accepted: true, changes: 'NONE' },
      ],
    ]);
  });

  test.each<[Options, Options]>([
    [{ stamp: AUTO }, { stamp: AUTO }],
    [{ certify: 2, stamp: AUTO }, { field: 'Director' }],
    [{ certify: 3 }, {}],
    [{ lock: { action: 'include', fields: ['Remark'] } }, { field: 'Director' }],
  ])('a signature with %j and then one with %j', async (first, second) => {
    const { path } = await desk.sign((await desk.sign(buildPdf(FORM), first)).path, second);
    expect(await pyHanko([path])).toMatchObject([
      [
        { ...ACCEPTED, changes: 'FORM_FILLING', certifies: first.certify ?? null },
        { ...ACCEPTED, changes: 'NONE' },
      ],
    ]);
  });

  test('a certification that allows nothing, kept for the long term', async () => {
    const key = keyOf(await desk.root.issue('Signer'));
    const { path } = await desk.sign(buildPdf(FORM), { ...service, key, certify: 1, level: 'LTA' });
    expect(await pyHanko([path])).toMatchObject([
      [{ ...ACCEPTED, certifies: 1, changes: 'LTA_UPDATES' }, { accepted: true }],
    ]);
  });
});

test('of a field that pyHanko fills in and its stamp across the text, only the stamp is an error', async () => {
  const { path } = await desk.sign(buildPdf(FORM), { certify: 2 });
  const peer = join(import.meta.dirname, 'pyhanko_peer.py');
  await succeed(python, [peer, 'stamp', desk.signer.key, desk.signer.cert, `${path}.out`, path]);
  const { verdict, signatures } = await desk.verify(join(`${path}.out`, basename(path)));
  const warnings = signatures[0]!.findings.filter(({ severity }) => severity !== 'info');
  expect(warnings).toMatchObject([
    { severity: 'error', params: { field: 'Peer' } },
    { code: 'pdf-change-field-filled' },
  ]);
  expect(verdict).toBe('indeterminate');
});

describe.skipIf(!process.env.PECHAT_CORPUS)('on the corpus that PECHAT_CORPUS names', () => {
  test('pyHanko finds no suspicious change in office PDFs that were signed twice', async () => {
    const files = corpus('pdf-unsigned').filter(
      ({ password, traits }) => !password && !traits?.includes('permissions-forbid-form-fill'),
    );
    const paths = [];
    for (const { path } of files) {
      const once = await desk.sign(path, { stamp: AUTO, ...elsewhere() });
      paths.push((await desk.sign(once.path, { stamp: AUTO })).path);
    }
    // These get a tag for each stamp, which pyHanko's policy does not allow.
    const needsTags = (index: number) =>
      files[index]!.traits?.some((trait) => /^pdf-ua$|^pdfa-.a$/.test(trait));
    const objections = (await pyHanko(paths)).flatMap((opinions, index) =>
      opinions
        .filter(({ accepted, allowed }) => !accepted || (!allowed && !needsTags(index)))
        .map(({ changes, why }) => `${files[index]!.file}: ${changes} ${why}`),
    );
    // It objects to these in the originals, whoever signs them.
    expect(objections.filter((line) => !/does not look like XMP|Illegal PDF header/.test(line))).toEqual([]);
  });

  test('our signature leaves every earlier one as it was', async () => {
    const refusals = new Set<string>();
    for (const { file: name, path } of corpus('pdf-signed')) {
      const { output, error } = await desk.attempt(path, { stamp: AUTO, ...elsewhere() });
      if (error) refusals.add(error.code);
      if (!output) continue;
      const states = async (one: string) =>
        (await desk.verify(one)).signatures.map(({ intact, findings }) => ({
          intact,
          errors: findings
            .filter(({ check, severity }) => check === 'changes' && severity === 'error')
            .map(({ code }) => code),
        }));
      expect
        .soft(await states(output.handle), name)
        .toEqual([...(await states(path)), { intact: true, errors: [] }]);
      expect.soft((await pdfsig(output.handle)).intact, name).toBe((await pdfsig(path)).intact + 1);
    }
    expect([...refusals].sort()).toEqual(['pdf-permission-certified', 'pdf-permission-signing']);
  });

  test('each disagreement on later changes is of a kind that docs/pdf.md explains', async () => {
    const files = corpus('pdf-signed');
    const theirs = await pyHanko(
      files.map(({ path }) => path),
      '-',
    );
    const disagreements = [];
    for (const [index, { file: name, path }] of files.entries()) {
      for (const { field, findings } of (await desk.verify(path)).signatures) {
        const opinion = theirs[index]!.find((one) => one.field === field) ?? theirs[index]![0];
        const objection = findings.find(({ check, severity }) => check === 'changes' && severity === 'error');
        const theyObject = !['NONE', 'LTA_UPDATES', 'FORM_FILLING', 'ANNOTATIONS'].includes(
          opinion?.changes ?? '',
        );
        if (theyObject !== Boolean(objection))
          disagreements.push(`${name}: ${objection?.code ?? `${opinion?.changes} ${opinion?.why}`}`);
      }
    }
    expect(disagreements.filter((line) => !EXPLAINED.some((kind) => kind.test(line)))).toEqual([]);
    const count = theirs.flat().length;
    console.log(`Pechat and pyHanko disagree on ${disagreements.length} of ${count} signatures.`);
  });
});
