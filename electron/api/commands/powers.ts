import * as v from 'valibot';
import { command, FileRef } from '../command.ts';
import type { PowerTerms } from '../power.ts';

export interface KeptPower extends PowerTerms {
  expiry?: 'soon' | 'expired';
}

const Digits = v.optional(v.string());
/** As a certificate has them. */
const Identifiers = v.object({ inn: Digits, snils: Digits, innLe: Digits, ogrn: Digits });

export const powersCommands = {
  /** The powers of attorney that are kept for signing; with `signer`, those that name them as a representative. */
  'powers.list': command(v.object({ signer: v.optional(Identifiers) })).returns<KeptPower[]>(),
  /** Takes powers with their detached signatures, which are among the files or beside them. Gives what was added. */
  'powers.add': command(v.object({ files: v.pipe(v.array(FileRef), v.nonEmpty()) })).returns<KeptPower[]>(),
  'powers.remove': command(v.object({ number: v.string() })).returns<null>(),
};
