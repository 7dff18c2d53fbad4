// What a file's name says that it is. The content has the last word.

/** Of a detached signature, as a part of a regular expression. */
export const SIGNATURE_ENDINGS = 'sig|sgn|sign|p7s';

const endingIn = (endings: string): RegExp => new RegExp(`\\.(${endings})$`, 'i');

/** It may stand beside its document: a signature, or a time-stamp. */
export const DETACHED_NAME = endingIn(`${SIGNATURE_ENDINGS}|tst`);

/** A reader expects someone's signature in it, detached or attached. */
export const SIGNATURE_NAME = endingIn(`${SIGNATURE_ENDINGS}|p7m`);

/** Signing a folder again does not sign its signatures. */
export const EARLIER_RESULT = endingIn(`${SIGNATURE_ENDINGS}|p7m|signed\\.pdf|signed\\.eml`);

/** Whether this is the name of one of the six files of a CryptoPro key container. */
export function isContainerFile(name: string): boolean {
  return /^(header|name|masks2?|primary2?)\.key$/i.test(name);
}

/** A container's files are no documents: signing, filing or uploading their folder would copy the key. */
export function withoutContainerFiles<File>(files: File[], nameOf: (file: File) => string): File[] {
  const hasContainer = files.some((file) => /^masks2?\.key$/i.test(nameOf(file)));
  return hasContainer ? files.filter((file) => !isContainerFile(nameOf(file))) : files;
}
