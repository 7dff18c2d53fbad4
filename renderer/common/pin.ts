import { failure, PechatError } from '../../electron/api/errors.ts';
import type { KeyRef, KeyUse } from '../../electron/api/key.ts';
import { call } from '../bridge/engine.ts';
import { ask } from './dialogs.svelte.ts';
import PinDialog from './PinDialog.svelte';

const SIGNATURE_PIN_ERRORS = ['signature-pin-needed', 'signature-pin-incorrect'];
const PIN_ERRORS = [
  'pin-incorrect',
  'pin-needed',
  'key-password-wrong',
  'key-password-needed',
  'cryptopro-password-wrong',
];

/**
 * Asks for whatever opens the key, and runs `work` with it. After a wrong PIN it asks again, showing the
 * token's latest warning; it never tries a PIN twice by itself. Declining rejects with `cancelled`.
 */
export async function withPin<Result>(key: KeyRef, work: (use: KeyUse) => Promise<Result>): Promise<Result> {
  let refusal: PechatError | undefined;
  let needsSignaturePin = false;
  for (;;) {
    const prompt = await call('keys.prompt', { key });
    const isOpen = prompt.need === 'none' && !refusal;
    // The system asks by itself, and again after a wrong PIN.
    if (prompt.need === 'dialog') return work({ key });
    const secrets = isOpen ? {} : await ask(PinDialog, { prompt, refusal, needsSignaturePin });
    if (!secrets) throw failure('cancelled');
    try {
      return await work({ key, ...secrets });
    } catch (error) {
      if (!(error instanceof PechatError)) throw error;
      if (SIGNATURE_PIN_ERRORS.includes(error.code)) needsSignaturePin = true;
      else if (!PIN_ERRORS.includes(error.code)) throw error;
      refusal = error;
    }
  }
}
