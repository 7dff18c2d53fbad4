// What to call the results, when the user does not say.
import { SIGNATURE_ENDINGS } from '../../api/file-names.ts';

const WRAPPER = new RegExp(
  `(?<=.)(\\.(cosigned|countersigned|extended))*\\.(${SIGNATURE_ENDINGS}|p7[mez]|enc|pem|der|cms|signed\\.eml)$`,
  'i',
);

/** `a.pdf.sig` becomes `a.pdf.cosigned.sig`, which still pairs with `a.pdf`. */
export function withMark(name: string, mark: string): string {
  return name.replace(/((?<=.)\.\w+)?$/, `.${mark}$&`);
}

/** A result never takes the name of the file that it came from. */
export function unlike(source: string, name: string, mark: string): string {
  return name === source ? withMark(name, mark) : name;
}

/** The name of what is inside a message. It is the message's own if that does not end as a wrapper's. */
export function innerName(name: string): string {
  return name.replace(WRAPPER, '');
}
