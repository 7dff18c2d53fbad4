// A seal: a signature or a time-stamp over a statement of where the journal ends.
import * as v from 'valibot';
import type { Notice } from '../../../api/catalogue.ts';
import type { SealReport } from '../../../api/commands/archive.ts';
import type { CheckedInput } from '../../../api/contract.ts';
import { failure, ignoreRefusal, unlessRefused } from '../../../api/errors.ts';
import { type KeyUse } from '../../../api/key.ts';
import { notice } from '../../../api/messages/index.ts';
import { amendArchive } from '../../archive/amendment.ts';
import { auditChain } from '../../archive/audit.ts';
import type { Connection } from '../../archive/connection.ts';
import { hashAt, parseStored, readHead } from '../../archive/journal.ts';
import { signContent } from '../../cms/sign.ts';
import { signedContent } from '../../cms/signed-content.ts';
import { encodeSignedData, readSignedData } from '../../cms/signed-data.ts';
import { verifyMessage } from '../../formats/cms/signatures.ts';
import { digest } from '../../crypto/digests.ts';
import { checkDestination, writeFile } from '../../io/output.ts';
import { bufferSource, collect } from '../../io/source.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import type { Context } from '../context.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { archiveOf } from './open.ts';

/** `value` is a detached CMS signature, or a time-stamp token, over the statement. */
const Seal = v.object({
  version: v.literal(1),
  statement: v.string(),
  value: v.pipe(v.string(), v.base64()),
});
const STATEMENT = /^Pechat journal seal 1; archive (\w+); entries (\d+); hash (\w+); at (\S+)$/;

export async function sealJournal(
  input: CheckedInput<'archive.seal'>,
  context: Context,
): Promise<SealReport> {
  const archive = archiveOf(context);
  const destination = input.out && {
    path: context.files.pathOf(input.out),
    replace: input.replace,
    inputs: [archive.path],
  };
  if (destination) checkDestination(destination);
  const head = await archive.snapshot(async (db) => {
    const [reason] = await auditChain(db, context);
    if (reason) throw failure('seal-journal-broken', { reason });
    return readHead(db);
  });
  const statement = `Pechat journal seal 1; archive ${head.archive}; entries ${head.entries}; hash ${head.hash}; at ${context.now().toISOString()}`;
  const bytes = Buffer.from(statement);
  const value = await (input.key
    ? sign(bytes, { ...input, key: input.key }, context)
    : stamp(bytes, input, context));
  const json = `${JSON.stringify({ version: 1, statement, value: value.toString('base64') }, undefined, 2)}\n`;

  const validationContext = readValidationContext({ offline: true }, context);
  return archive.write(context, async (tx) => {
    const { report, fault = notice('cancelled') } = await checkSeal(tx.db, '', json, validationContext);
    if (!report) throw failure('seal-journal-broken', { reason: fault });
    amendArchive(tx, { action: 'sealed' }, () => tx.db.run('INSERT INTO seals (seal) VALUES (?)', json));
    if (destination) await writeFile(destination, [Buffer.from(json)]);
    return report;
  });
}

async function sign(statement: Buffer, use: KeyUse, context: Context): Promise<Buffer> {
  const { withSigner } = await import('../keys/unlock.ts');
  const message = await withSigner(use, context, (signer) =>
    signContent(bufferSource(statement), signer, { time: context.now() }),
  );
  return collect(encodeSignedData(message).bytes());
}

async function stamp(
  statement: Buffer,
  input: CheckedInput<'archive.seal'>,
  context: Context,
): Promise<Buffer> {
  const { prepareExtending } = await import('../extend/extending.ts');
  const { requestTimestamp } = await import('../../formats/cms/timestamp-client.ts');
  const { service, validationContext } = prepareExtending({ ...input, level: 'T' }, context);
  return requestTimestamp(
    (algorithm) => digest(algorithm, statement),
    undefined,
    service,
    validationContext(),
  );
}

/** The chain is checked apart. Given a whole chain, the hash at the sealed entry vouches for all before it. */
export async function checkSeal(
  db: Connection,
  name: string,
  json: string,
  validationContext: ValidationContext,
): Promise<{ report?: SealReport; fault?: Notice }> {
  const broken = { fault: notice('seal-broken', { name }) };
  const parsed = v.safeParse(Seal, parseStored(json.trim()));
  if (!parsed.success) return broken;
  const { statement, value } = parsed.output;
  const [, archive, count, hash, sealedAt] = STATEMENT.exec(statement) ?? [];
  if (sealedAt === undefined) return broken;

  const message = unlessRefused(() => readSignedData(bufferSource(Buffer.from(value, 'base64'))));
  const content = signedContent(bufferSource(Buffer.from(statement)));
  const verifications =
    message && (await verifyMessage(message, content, validationContext).catch(ignoreRefusal));
  const signature = verifications?.[0]?.report;
  if (!signature?.intact) return broken;

  const entries = Number(count);
  if (archive !== readHead(db).archive) return { fault: notice('seal-foreign', { name }) };
  if (hashAt(db, entries) !== hash) return { fault: notice('seal-mismatch', { name, entries }) };
  const { kind, signer, verdict, statedTime } = signature;
  return { report: { entries, sealedAt: statedTime ?? sealedAt, kind, signer, verdict } };
}
