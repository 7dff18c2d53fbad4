// All that the engine and the command say. Each area's file exports some of four groups:
// `errors` (a call or an input was refused), `damage` (errors which mean that something is invalid or
// damaged), `findings` (remarks on a signature) and `phrases` (everything else).
import { createTranslator, type ArgumentsOf, type Notice, type Templates } from '../catalogue.ts';
import * as en from './en/index.ts';
import * as ru from './ru/index.ts';

export type ErrorTemplates = Templates<typeof en, 'errors'> & Templates<typeof en, 'damage'>;
export type FindingTemplates = Templates<typeof en, 'findings'>;
export type MessageTemplates = ErrorTemplates & FindingTemplates & Templates<typeof en, 'phrases'>;

export type ErrorCode = keyof ErrorTemplates & string;
export type MessageCode = keyof MessageTemplates & string;

const PHRASES = Object.values(en).flatMap((area) => ('phrases' in area ? [area.phrases] : []));

export const translate = createTranslator({ en, ru });

export function notice<Code extends MessageCode>(
  code: Code,
  ...[params = {}]: ArgumentsOf<MessageTemplates[Code]>
): Notice<Code> {
  return { code, params };
}

/**
 * What only the command adds to a message: the flag, variable or command that helps. It is the phrase
 * `hint-CODE`, and takes the message's parameters. The window has buttons for that, and never shows it.
 */
export function hintFor({ code, params }: Notice): Notice | undefined {
  const hint = `hint-${code}`;
  return PHRASES.some((phrases) => hint in phrases) ? { code: hint, params } : undefined;
}

export function meansDamage(code: ErrorCode): boolean {
  return Object.values(en).some((area) => 'damage' in area && code in (area.damage as object));
}
