// Hands objects that pdf-lib has built to our own writer, which can append them and encrypt them.
import {
  PDFArray,
  PDFBool,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFNumber,
  PDFRef,
  PDFStream,
  PDFString,
  type PDFContext,
  type PDFObject,
} from 'pdf-lib';
import { Dictionary, PdfString, type Reference, type Value } from '../syntax/objects.ts';
import type { Writer } from './writer.ts';

/** The function copies an object with all that it refers to, each once. The references must form no loop. */
export function objectCopier(context: PDFContext, writer: Writer): (object: PDFObject) => Value {
  const copies = new Map<PDFRef, Reference>();

  function copyIndirect(ref: PDFRef): Reference {
    const object = context.lookup(ref);
    if (object instanceof PDFStream) return writer.add(copy(object.dict), Buffer.from(object.getContents()));
    return writer.add(object ? copy(object) : null);
  }

  function copy(object: PDFObject): Value {
    if (object instanceof PDFRef) {
      const reference = copies.get(object) ?? copyIndirect(object);
      copies.set(object, reference);
      return reference;
    }
    if (object instanceof PDFDict)
      return new Dictionary(object.entries().map(([key, value]) => [key.decodeText(), copy(value)]));
    if (object instanceof PDFArray) return object.asArray().map(copy);
    if (object instanceof PDFName) return object.decodeText();
    if (object instanceof PDFNumber) return object.asNumber();
    if (object instanceof PDFBool) return object.asBoolean();
    if (object instanceof PDFString || object instanceof PDFHexString)
      return new PdfString(Buffer.from(object.asBytes()));
    return null;
  }

  return copy;
}
