// What the rules report, and the one scale on which it is judged.
import type { Notice } from '../../../api/catalogue.ts';
import type { Box } from '../../../api/commands/sign.ts';
import { notice } from '../../../api/messages/index.ts';
import type { Field } from '../fields.ts';

/**
 * From the least grave:
 * - `ltaUpdate`: validation data, time-stamps and metadata, which even the strictest certification allows;
 * - `form`: signing, and filling in fields;
 * - `annotation`: comments;
 * - `design`: new fields other than for signatures, which no certification allows;
 * - `unclear`: it may change what a reader sees, and cannot be shown not to;
 * - `content`: what was signed is no longer what the file shows.
 */
export const GRADES = ['ltaUpdate', 'form', 'annotation', 'design', 'unclear', 'content'] as const;
export type Grade = (typeof GRADES)[number];

export interface Change {
  grade: Grade;
  what: Notice;
  /** It belongs to signing a document again, so where it is allowed it needs no warning. */
  routine?: boolean;
  /** It changes something that the signer saw, so it is harmless only if a certification foresaw it. */
  needsPermission?: boolean;
  /** The field whose value or look it changes, which may be locked. */
  field?: string;
  /** It is harmless to a signer who saw this field, since they left that place to be filled. */
  unlessSeen?: string;
  page?: number;
  rectangle?: Box;
}

/** Changes that only a drawing can tell. */
export type Inspection = () => Promise<Change[]>;
export type Outcome = Change | Inspection;

export const TECHNICAL: Change = { grade: 'ltaUpdate', routine: true, what: notice('pdf-change-metadata') };

export function altered({ name: field }: Field): Change {
  return { grade: 'unclear', field, what: notice('pdf-change-field-altered', { field }) };
}
