// The actions on CMS messages and mail.
import FileOutput from '@lucide/svelte/icons/file-output';
import Lock from '@lucide/svelte/icons/lock';
import LockOpen from '@lucide/svelte/icons/lock-open';
import Stamp from '@lucide/svelte/icons/stamp';
import Users from '@lucide/svelte/icons/users';
import type { Held } from '../../../electron/api/commands/messages.ts';
import { PechatError } from '../../../electron/api/errors.ts';
import { call } from '../../bridge/engine.ts';
import { handOver, pickOutputFolder, saveAs } from '../../bridge/files.ts';
import { ask, confirm } from '../../common/dialogs.svelte.ts';
import { identities } from '../../common/identities.svelte.ts';
import { visibleName } from '../../common/look.ts';
import { withPin } from '../../common/pin.ts';
import type { Control } from '../../common/task.svelte.ts';
import { toast } from '../../common/toasts.svelte.ts';
import { t } from '../../text/index.ts';
import type { DocumentAction } from '../actions.ts';
import type { OpenDocument } from '../open-document.svelte.ts';
import { addSignature, messagesOf } from './add-signature.ts';
import AddSignatureDialog from './AddSignatureDialog.svelte';
import type { Contents } from './contents.svelte.ts';
import DecryptDialog from './DecryptDialog.svelte';
import EncryptDialog from './EncryptDialog.svelte';

function addingSignature(kind: 'cosign' | 'countersign'): DocumentAction['run'] {
  return async (document, _, control) => {
    const choice = await ask(AddSignatureDialog, { kind, messages: messagesOf(document) });
    if (choice) await addSignature(kind, document, choice, control);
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
    const { added, ...audience } = choice;
    const output = await saveAs(`${file.name}.enc`, async (destination) => {
      const job = { ...audience, ...destination, files: [file] };
      const write = async (pin?: string): Promise<void> => {
        const { files } = await call('messages.encrypt', { ...job, pin }, control);
        if (files[0]?.error) throw new PechatError(files[0].error);
      };
      const { onToken: token } = choice;
      await (token ? withPin({ kind: 'token', token }, ({ pin }) => write(pin)) : write());
      return destination.out;
    });
    if (!output) return;
    toast(t('encrypt-done', { name: visibleName(output.name) }));
    // Only now, so that a certificate that was picked by mistake is not kept.
    for (const file of added) await call('certificates.import', { file, category: 'other' });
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
  applies: (document) => !!document.contents.opened?.document && !isContainer(document),
  run: async ({ contents }, _, control) =>
    contents.opened?.document && savePart(contents, contents.opened.document, control),
};

const extractAll: DocumentAction = {
  label: 'parts-save-all',
  icon: FileOutput,
  applies: (document) =>
    isContainer(document) && (document.contents.opened?.parts?.documents.length ?? 0) > 1,
  async run({ contents }, file, control) {
    const outDir = (await mayExtract(contents)) && (await pickOutputFolder());
    if (!outDir) return;
    const { documents = [] } = await call(
      'messages.extract',
      { file, outDir, evenIfInvalid: true, offline: true },
      control,
    );
    handOver(outDir);
    toast(t('parts-saved', { count: documents.length }));
  },
};

/** Such a file is not wrapped around one document: it lists its own. */
function isContainer({ ownReport }: OpenDocument): boolean {
  return ownReport?.format === 'asic' || ownReport?.format === 'xml';
}

async function mayExtract({ verdicts }: Contents): Promise<boolean> {
  const question = {
    title: t('extract-invalid-title'),
    text: t('extract-invalid-text'),
    action: t('extract-invalid-action'),
    danger: true,
  };
  return !verdicts.includes('invalid') || confirm(question);
}

/** Saving is the only way by which what is inside reaches the disk. */
export async function savePart(contents: Contents, { id, name }: Held, control?: Control): Promise<void> {
  if (!(await mayExtract(contents))) return;
  const saved = await saveAs(visibleName(name).replace(/^.*[/\\]/, ''), (destination) =>
    call('messages.save', { id, ...destination }, control),
  );
  if (saved) toast(t('extract-done', { name: visibleName(saved.name) }));
}

export const MESSAGE_ACTIONS = [decrypt, extract, extractAll, cosign, countersign, encrypt];
