// Pictures of what changed in a PDF that was verified before. The file must still be the one that was judged.
import { createHash } from 'node:crypto';
import type { ChangePictures } from '../../../api/commands/verify.ts';
import type { CheckedInput } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import type { FileFacts } from '../../../api/report.ts';
import { locate, Opener, type Located, type Opened } from '../../containers/located.ts';
import { fleetingChunks } from '../../io/source.ts';
import { listZip } from '../../io/zip.ts';
import { picturesOfChange } from '../../pdf/changes/pictures.ts';
import { openPdf } from '../../pdf/document.ts';
import type { Context } from '../context.ts';

type Verified = Omit<FileFacts, 'path'>;

export async function showChanges(
  input: CheckedInput<'verify.changes'>,
  context: Context,
): Promise<ChangePictures> {
  using source = await openVerified(input, context);
  const document = openPdf(source, { password: input.pdfPassword });
  const { signed, later, ...rest } = await picturesOfChange(document, input.signedSize, input.page, false);
  source.assertUnchanged();
  return {
    ...rest,
    signed: Buffer.from(signed).toString('base64'),
    later: Buffer.from(later).toString('base64'),
  };
}

export async function openVerified(
  { file, member, size, sha256 }: Verified,
  context: Context,
): Promise<Opened> {
  const opener = new Opener();
  const outermost = locate(context.files.pathOf(file));
  for (const located of member === undefined ? [outermost] : await findMembers(outermost, member, opener)) {
    using held = new DisposableStack();
    const source = held.use(opener.open(located));
    if (source.size !== (size ?? source.size)) continue;
    const hasher = createHash('sha256');
    for await (const chunk of sha256 ? fleetingChunks(source, context) : []) hasher.update(chunk);
    if (sha256 && hasher.digest('hex') !== sha256) continue;
    held.move();
    return source;
  }
  throw failure('file-changed', { path: outermost.path });
}

/** A name may lead through inner ZIP files, and several members may have it. */
async function findMembers(zip: Located, name: string, opener: Opener): Promise<Located[]> {
  using source = opener.open(zip);
  const found: Located[] = [];
  for (const member of await listZip(source)) {
    const inner = locate(zip.path, [...zip.members, member]);
    if (member.name === name) found.push(inner);
    else if (name.startsWith(`${member.name}/`))
      found.push(...(await findMembers(inner, name.slice(member.name.length + 1), opener)));
  }
  return found;
}
