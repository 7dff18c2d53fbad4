// Co-signing and countersigning the signature files of the document in view.
import type { FileRef } from '../../../electron/api/command.ts';
import type { Input } from '../../../electron/api/contract.ts';
import type { FileReport } from '../../../electron/api/report.ts';
import { call } from '../../bridge/engine.ts';
import { saveAs } from '../../bridge/files.ts';
import { withPin } from '../../common/pin.ts';
import type { Control } from '../../common/task.svelte.ts';
import { toastWarnings } from '../../common/toasts.svelte.ts';
import { say } from '../../text/index.ts';
import { documents } from '../documents.svelte.ts';
import type { OpenDocument } from '../open-document.svelte.ts';

type Choice = Omit<Input<'messages.cosign'>, 'file' | 'out'> & { message: FileReport };

/** The file's own message, or else the detached signatures beside it. */
export function messagesOf({ reports = [], ownReport }: OpenDocument): FileReport[] {
  const messages = reports.filter(
    ({ format, member, signatures }) =>
      (format === 'cms' || format === 'smime') &&
      !member &&
      signatures.some(({ kind }) => kind === 'signature'),
  );
  return ownReport && messages.includes(ownReport) ? [ownReport] : messages;
}

/** Gives the result, with its document if that is a file of its own; or `undefined` if the user declined. */
export async function addSignature(
  kind: 'cosign' | 'countersign',
  document: OpenDocument,
  { message, key, ...options }: Choice,
  control: Control,
): Promise<FileRef[] | undefined> {
  const { fixed, password } = document;
  if (!fixed) return undefined;
  // Both are the files as they were shown, so that nothing else gets signed.
  const isOwn = message.file.handle === document.file.handle;
  const [file, content] = isOwn ? [fixed.file, document.content?.file] : [message.file, fixed.file];
  const added = await saveAs(file.name.replace(/(\.\w+)?$/, `.${kind}ed$&`), (destination) =>
    withPin(key, (use) =>
      call(`messages.${kind}`, { ...use, ...options, ...destination, file, content }, control),
    ),
  );
  if (!added) return undefined;
  toastWarnings(added.warnings.map(say));
  await documents.open([added.output], { content, password });
  return content ? [content, added.output] : [added.output];
}
