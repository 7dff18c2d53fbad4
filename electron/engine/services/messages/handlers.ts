import { writeFile } from '../../io/output.ts';
import { chunks } from '../../io/source.ts';
import type { Handlers } from '../context.ts';
import { addSignature } from './add-signature.ts';
import { decryptFiles } from './decrypt.ts';
import { encryptFiles, reportOnRecipients } from './encrypt.ts';
import { extract } from './extract.ts';
import { closeView, heldPart, openView } from './viewing.ts';

export const handlers: Handlers<'messages'> = {
  'messages.cosign': (input, context, emit) => addSignature('cosign', input, context, emit),
  'messages.countersign': (input, context, emit) => addSignature('countersign', input, context, emit),
  'messages.recipients': async (input, context) => ({ recipients: await reportOnRecipients(input, context) }),
  'messages.encrypt': async (input, context, emit) => ({ files: await encryptFiles(input, context, emit) }),
  'messages.decrypt': async (input, context, emit) => ({ files: await decryptFiles(input, context, emit) }),
  'messages.extract': extract,
  'messages.open': openView,

  'messages.read'({ id, offset, length }, context) {
    const { source, file } = heldPart(id, context);
    const bytes = source.read(offset, length);
    // What is shown must be what was verified.
    file.assertUnchanged();
    return bytes.toString('base64');
  },

  async 'messages.save'({ id, out, replace }, context) {
    const { source, file, isDecrypted } = heldPart(id, context);
    const path = context.files.pathOf(out);
    const destination = { path, replace, inputs: [file.path], private: isDecrypted };
    await writeFile(destination, chunks(source, { signal: context.signal }), [file]);
    return context.files.refer(path);
  },

  'messages.close'({ id }, context) {
    closeView(id, context);
    return null;
  },
};
