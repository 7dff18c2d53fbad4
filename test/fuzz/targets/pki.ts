// Certificates, CRLs, OCSP responses and requests. Each is signed again, so that validation reads all of it.
import { createPrivateKey } from 'node:crypto';
import { withValidationData } from '../../../electron/engine/cms/embedded.ts';
import { encodeSignedData, readSignedData } from '../../../electron/engine/cms/signed-data.ts';
import { bufferSource, collect } from '../../../electron/engine/io/source.ts';
import { readOcspResponse } from '../../../electron/engine/pki/ocsp.ts';
import { file, tolerate, type Desk, type Sample } from '../desk.ts';
import { asn1Mutation } from '../mutation/asn1.ts';

export function samples(desk: Desk): Sample[] {
  const files = desk.list('pki');
  const relatives = files.map(({ bytes }) => bytes);
  const signedBy = (name: string) => asn1Mutation(relatives, createPrivateKey(desk.read(`${name}.key`)));
  const [byRoot, byMiddle] = [signedBy('root'), signedBy('middle')];
  const at = (name: string) => file(desk.path(name));
  const signature = desk.read('lone.sig');
  const usual = { content: at('text'), certificates: [at('ec.pem'), at('middle.pem')] };

  async function check(name: string, bytes: Buffer) {
    if (name === 'answer.ocsp') {
      const validationData = { certificates: [], crls: [], ocsp: [readOcspResponse(bytes)] };
      const message = withValidationData(readSignedData(bufferSource(signature)), validationData);
      return desk.verify('a.sig', await collect(encodeSignedData(message).bytes()), usual);
    }
    const changed = desk.put(name, bytes);
    await tolerate(() => desk.call('certificates.recognise', { file: changed }));
    if (name === 'request.csr') return desk.call('ca.readRequest', { request: changed });
    await tolerate(() => desk.call('trust.preview', { files: [changed] }));
    if (name === 'list.crl') return desk.verify('a.sig', signature, { ...usual, crls: [changed] });
    if (name === 'middle.cer')
      return desk.verify('a.sig', signature, { ...usual, certificates: [at('ec.pem'), changed] });
    if (name === 'ec.cer')
      return desk.verify('a.sig', signature, { ...usual, certificates: [changed, at('middle.pem')] });
    if (name === 'bundle.p7b') return desk.call('certificates.read', { file: changed });
    const recipients = [bytes.toString('base64')];
    return desk.call('messages.encrypt', {
      ...desk.criteria,
      ...desk.output,
      recipients,
      files: [at('text')],
    });
  }
  return files.map(({ name, bytes }) => ({
    name,
    bytes,
    mutate: name === 'middle.cer' ? byRoot : byMiddle,
    check: (changed) => check(name, changed),
  }));
}
