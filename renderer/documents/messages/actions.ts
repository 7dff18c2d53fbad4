// The actions on CMS messages and mail.
import FileOutput from '@lucide/svelte/icons/file-output';
import Lock from '@lucide/svelte/icons/lock';
import LockOpen from '@lucide/svelte/icons/lock-open';
import Stamp from '@lucide/svelte/icons/stamp';
import Users from '@lucide/svelte/icons/users';
import type { Held } from '../../../electron/api/commands/messages.ts';
import { PechatError } from '../../../electron/api/errors.ts';
import type { FileReport } from '../../../electron/api/report.ts';
import { call } from '../../bridge/engine.ts';
import { saveAs } from '../../bridge/files.ts';
import { ask, confirm } from '../../common/dialogs.svelte.ts';
import { identities } from '../../common/identities.svelte.ts';
import { visibleName } from '../../common/look.ts';
import { withPin } from '../../common/pin.ts';
import type { Control } from '../../common/task.svelte.ts';
import { toast, toastWarnings } from '../../common/toasts.svelte.ts';
import { say, t } from '../../text/index.ts';
import type { DocumentAction } from '../actions.ts';
import { documents } from '../documents.svelte.ts';
import type { OpenDocument } from '../open-document.svelte.ts';
import AddSignatureDialog from './AddSignatureDialog.svelte';
import type { Contents } from './contents.svelte.ts';
import DecryptDialog from './DecryptDialog.svelte';
import EncryptDialog from './EncryptDialog.svelte';

/** The file's own message, or else the detached signatures beside it. */
function messagesOf({ reports = [], ownReport }: OpenDocument): FileReport[] {
  const messages = reports.filter(
    ({ format, member, signatures }) =>
      format !== 'pdf' && !member && signatures.some(({ kind }) => kind === 'signature'),
  );
  return ownReport && messages.includes(ownReport) ? [ownReport] : messages;
}

function addingSignature(kind: 'cosign' | 'countersign'): DocumentAction['run'] {
  return async (document, shown, control) => {
    const choice = await ask(AddSignatureDialog, { kind, messages: messagesOf(document) });
    if (!choice) return;
    const { message, key, ...options } = choice;
    // Both are the files as they were shown, so that nothing else gets signed.
    const [file, content] =
      message === document.ownReport ? [shown, document.content?.file] : [message.file, shown];
    const added = await saveAs(file.name.replace(/(\.\w+)?$/, `.${kind}ed$&`), (destination) =>
      withPin(key, (use) =>
        call(`messages.${kind}`, { ...use, ...options, ...destination, file, content }, control),
      ),
    );
    if (!added) return;
    toastWarnings(added.warnings.map(say));
    await documents.open([added.output], { content });
  };
}

const cosign: DocumentAction = {
  label: 'cosign-open',
  icon: Users,
  applies: (document) => messagesOf(document).length > 0,
  run: addingSignature('cosign'),
};

const countersign: DocumentAction = {
  ...cosign,
  label: 'countersign-open',
  icon: Stamp,
  run: addingSignature('countersign'),
};

const encrypt: DocumentAction = {
  label: 'encrypt-open',
  icon: Lock,
  applies: ({ contents }) => !contents.opened?.locked && !contents.isDecrypted,
  async run(_, file, control) {
    const choice = await ask(EncryptDialog, { name: visibleName(file.name) });
    if (!choice) return;
    const output = await saveAs(`${file.name}.enc`, async (destination) => {
      const job = { ...choice, ...destination, files: [file] };
      const write = async (pin?: string): Promise<void> => {
        const { files } = await call('messages.encrypt', { ...job, pin }, control);
        if (files[0]?.error) throw new PechatError(files[0].error);
      };
      const { onToken: token } = choice;
      await (token ? withPin({ kind: 'token', token }, ({ pin }) => write(pin)) : write());
      return destination.out;
    });
    if (output) toast(t('encrypt-done', { name: visibleName(output.name) }));
  },
};

const decrypt: DocumentAction = {
  label: 'decrypt-open',
  icon: LockOpen,
  unpacks: true,
  applies: ({ contents }) => !!contents.opened?.locked,
  async run({ contents }, _, control) {
    await identities.refresh();
    const own = contents.opened?.locked?.own ?? [];
    const fitting = identities.all?.filter(({ certificate }) => own.includes(certificate.fingerprint)) ?? [];
    const key = fitting.length === 1 ? fitting[0]?.key : await ask(DecryptDialog, { fitting });
    if (key) await contents.unlock(key, control);
  },
};

const extract: DocumentAction = {
  label: 'extract-open',
  icon: FileOutput,
  applies: ({ contents }) => !!contents.opened?.document,
  run: async ({ contents }, _, control) =>
    contents.opened?.document && savePart(contents, contents.opened.document, control),
};

/** Saving is the only way by which what is inside reaches the disk. */
export async function savePart({ verdicts }: Contents, { id, name }: Held, control?: Control): Promise<void> {
  const question = {
    title: t('extract-invalid-title'),
    text: t('extract-invalid-text'),
    action: t('extract-invalid-action'),
    danger: true,
  };
  if (verdicts.includes('invalid') && !(await confirm(question))) return;
  const saved = await saveAs(visibleName(name), (destination) =>
    call('messages.save', { id, ...destination }, control),
  );
  if (saved) toast(t('extract-done', { name: visibleName(saved.name) }));
}

export const MESSAGE_ACTIONS = [decrypt, extract, cosign, countersign, encrypt];
