// An XML file that has XMLDSig signatures in it.
import { includesText } from '../../io/search.ts';
import type { ByteSource } from '../../io/source.ts';
import { readXml } from '../../xml/parse.ts';
import type { XmlDocument } from '../../xml/tree.ts';
import type { SignedFile } from '../format.ts';
import { uncheckedFile } from '../unchecked/file.ts';
import { asDetached } from './detached.ts';
import { readSignedXml, type SignedXml } from './document.ts';

/** With no prefix, with one, or with one whose start is out of sight. */
const SIGNATURE_PART = /(<|<[^\s<>:]{1,128}:|:(?<=[^\s<>:]{129}:))(SignedInfo|SignatureValue)[\s/>]/;
/** A reference that may lead out of the file. Most signatures have none, and need not be parsed to be paired. */
const EXTERNAL_REFERENCE = /<([^\s<>:/]{1,128}:)?Reference(?=[\s>])(?![^<>]{0,1000}\sURI=(?:["']#|""|''))/;

export async function open(file: ByteSource): Promise<SignedFile | undefined> {
  if (!(await includesText(file, SIGNATURE_PART))) return undefined;
  if (file.read(0, 1024).includes('DIGIDOC-XML')) return uncheckedFile('xml', 'DDOC');
  let parsed: XmlDocument | undefined;
  const document = (): XmlDocument => (parsed ??= readXml(file));
  let read: Promise<SignedXml> | undefined;
  /** Without any document that lies beside it. */
  const alone = (): Promise<SignedXml> => (read ??= readSignedXml(document()));
  return {
    format: 'xml',
    async readSignatures(options) {
      const signed = await readSignedXml(document(), options);
      if (!options.documents?.length) read = Promise.resolve(signed);
      // It has a signature's parts, but in another namespace or quoted as text.
      return signed.signatures.length > 0 ? signed : uncheckedFile('xml', 'XML').readSignatures(options);
    },
    asDetached() {
      const text = file.read(0, file.size).toString('latin1').replaceAll('\0', '');
      return EXTERNAL_REFERENCE.test(text) ? asDetached(document()) : undefined;
    },
    documents: async () => (await alone()).embedded(),
    outline: async () => (await import('./outline.ts')).outlineOf(document(), (await alone()).xmlSignatures),
  };
}
