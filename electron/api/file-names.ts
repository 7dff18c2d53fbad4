// What the ending of a file's name says that it is. The content has the last word.

/** Of a detached signature, as a part of a regular expression. */
export const SIGNATURE_ENDINGS = 'sig|sgn|sign|p7s';

const endingIn = (endings: string): RegExp => new RegExp(`\\.(${endings})$`, 'i');

/** It may stand beside its document: a signature, or a time-stamp. */
export const DETACHED_NAME = endingIn(`${SIGNATURE_ENDINGS}|tst`);

/** A reader expects someone's signature in it, detached or attached. */
export const SIGNATURE_NAME = endingIn(`${SIGNATURE_ENDINGS}|p7m`);

/** Signing a folder again does not sign its signatures. */
export const EARLIER_RESULT = endingIn(`${SIGNATURE_ENDINGS}|p7m|signed\\.pdf|signed\\.eml`);
