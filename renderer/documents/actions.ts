// What can be done with the open document, beside signing it. Each entry is a button under its signatures.
import Archive from '@lucide/svelte/icons/archive';
import CalendarClock from '@lucide/svelte/icons/calendar-clock';
import Printer from '@lucide/svelte/icons/printer';
import type { FileRef } from '../../electron/api/command.ts';
import { fileDocuments } from '../archive/intake.ts';
import { call } from '../bridge/engine.ts';
import { saveAs } from '../bridge/files.ts';
import { ask } from '../common/dialogs.svelte.ts';
import type { Icon } from '../common/look.ts';
import type { Control } from '../common/task.svelte.ts';
import type { LabelCode } from '../text/index.ts';
import { documents } from './documents.svelte.ts';
import ExtendDialog from './ExtendDialog.svelte';
import { MESSAGE_ACTIONS } from './messages/actions.ts';
import type { OpenDocument } from './open-document.svelte.ts';

export interface DocumentAction {
  label: LabelCode;
  icon: Icon;
  applies(document: OpenDocument): boolean;
  /** Offered in place of the pages too, for a file that cannot be shown until it is unpacked. */
  unpacks?: boolean;
  /** `file` is the file as shown. Progress, cancelling and errors are shown for it. */
  run(document: OpenDocument, file: FileRef, control: Control): Promise<unknown>;
}

const printableCopy: DocumentAction = {
  label: 'documents-printable-copy',
  icon: Printer,
  applies: ({ fixed, reports }) => fixed?.kind === 'pdf' && !!reports?.some((report) => report.content),
  async run({ password }, file, control) {
    const copy = await saveAs(file.name.replace(/(\.pdf)?$/i, '.copy.pdf'), (destination) =>
      call('sign.copy', { file, pdfPassword: password, ...destination }, control),
    );
    if (copy) await documents.open([copy.output], { password });
  },
};

const extend: DocumentAction = {
  label: 'extend-open',
  icon: CalendarClock,
  applies: ({ ownReport }) =>
    (ownReport?.format === 'pdf' || ownReport?.format === 'cms') && ownReport.signatures.length > 0,
  async run({ content, password }, file, control) {
    const level = await ask(ExtendDialog, {});
    if (!level) return;
    const extended = await saveAs(file.name.replace(/(\.\w+)?$/, '.extended$&'), (destination) =>
      call(
        'extend.run',
        { file, level, content: content?.file, pdfPassword: password, ...destination },
        control,
      ),
    );
    if (extended) await documents.open([extended.output], { content: content?.file, password });
  },
};

const fileInArchive: DocumentAction = {
  label: 'archive-file-open',
  icon: Archive,
  applies: () => true,
  run: ({ password }, file) => fileDocuments([file], password),
};

export const DOCUMENT_ACTIONS: DocumentAction[] = [fileInArchive, ...MESSAGE_ACTIONS, extend, printableCopy];
