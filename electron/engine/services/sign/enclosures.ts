// Encloses powers of attorney with what is signed: their files are copied, byte for byte, into each result's folder.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Notice } from '../../../api/catalogue.ts';
import type { SignedFile, SignJob } from '../../../api/commands/sign.ts';
import { failure, isFailure, noticeOf } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { safeName } from '../../io/names.ts';
import { writeFiles } from '../../io/output.ts';
import { readSmallFile } from '../../io/source.ts';
import type { Certificate } from '../../pki/certificate.ts';
import { summarise } from '../../pki/describe.ts';
import type { Context } from '../context.ts';
import { dayOf, represents } from '../powers/judge.ts';
import {
  describeKept,
  keptNumbered,
  readKeptPowers,
  readPowerFiles,
  type PowerFiles,
} from '../powers/kept.ts';
import { partyOf } from '../powers/parties.ts';

export interface Enclosures {
  warningsFor(certificate: Certificate): Notice[];
  /** The signed file is there whatever happens here, so a failure is a warning. */
  enclose(signed: SignedFile): Promise<SignedFile>;
}

/** The powers that were asked for, and the kept ones under which they were passed on. */
export async function prepareEnclosures(
  { powers = [] }: Pick<SignJob, 'powers'>,
  context: Context,
): Promise<Enclosures> {
  const { home, files, signal, now } = context;
  const kept = readKeptPowers(home);
  const paths = powers.filter((one) => typeof one !== 'string').map(files.pathOf);
  const all = [
    ...(await readPowerFiles(paths, { signal })),
    ...powers.filter((one) => typeof one === 'string').map((number) => keptNumbered(kept, number)),
  ];
  for (const { power } of all) {
    const parent = kept.find((one) => one.power.number === power.parent);
    if (parent && !all.some((one) => one.power.number === power.parent)) all.push(parent);
  }

  function warningsOf(one: PowerFiles, certificate: Certificate): Notice[] {
    const { number, from, until, expiry, passedOnFrom } = describeKept(one, now());
    const isParent = all.some(({ power }) => power.parent === number);
    return [
      !isParent &&
        !represents(partyOf(summarise(certificate)), one.power) &&
        notice('power-not-yours', { number }),
      expiry !== undefined && notice(`power-${expiry}`, { number, until }),
      dayOf(now()) < from && notice('power-early', { number, from }),
      passedOnFrom !== undefined &&
        !all.some(({ power }) => power.number === passedOnFrom) &&
        notice('power-parent-not-enclosed', { number: passedOnFrom }),
    ].filter((warning) => warning !== false);
  }

  return {
    warningsFor: (certificate) => all.flatMap((one) => warningsOf(one, certificate)),
    async enclose(signed) {
      if (!signed.output) return signed;
      const folder = dirname(files.pathOf(signed.output));
      const [enclosed, warnings] = [[] as string[], [...signed.warnings]];
      for (const one of all) {
        try {
          enclosed.push(...(await copyInto(folder, one)));
        } catch (error) {
          if (!isFailure(error)) throw error;
          warnings.push(notice('power-not-enclosed', { number: one.power.number, reason: noticeOf(error) }));
        }
      }
      return { ...signed, enclosed: enclosed.map(files.refer), warnings };
    },
  };
}

/** A copy that is there already stays, and nothing else is ever replaced. */
async function copyInto(folder: string, { files }: PowerFiles): Promise<string[]> {
  const copies = files.map(({ name, base64 }) => ({
    path: join(folder, safeName(name)),
    bytes: Buffer.from(base64, 'base64'),
  }));
  const clash = copies.find(({ path, bytes }) => existsSync(path) && !readSmallFile(path).equals(bytes));
  if (clash) throw failure('power-name-taken', { path: clash.path });
  const missing = copies.filter(({ path }) => !existsSync(path));
  await writeFiles(missing.map(({ path, bytes }) => ({ destination: { path }, content: [bytes] })));
  return copies.map(({ path }) => path);
}
