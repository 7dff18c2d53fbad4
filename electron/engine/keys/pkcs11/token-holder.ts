// A token as a holder of keys. All but `list` need the user to be logged in.
import { randomBytes } from 'node:crypto';
import { failure, isFailure, type PechatError } from '../../../api/errors.ts';
import { CERTIFICATE_CATEGORIES, type KeyPlace, type KeyRef } from '../../../api/key.ts';
import type { DecryptingKey } from '../../crypto/decrypting-key.ts';
import type { PublicKey } from '../../crypto/public-key.ts';
import { ownerName, type Certificate } from '../../pki/certificate.ts';
import type { KeySpec } from '../algorithms.ts';
import type { HeldCertificate, HeldSigningKey, KeyHolder, Login, Secrets } from '../provider.ts';
import { withImplicitRejection } from '../rejection.ts';
import { ObjectClass } from './constants.ts';
import { decryptRsaOnToken, deriveEcdhOnToken, unwrapGostOnToken } from './decrypting.ts';
import { planGeneration } from './key-pair.ts';
import type { Handle } from './module.ts';
import { readHoldings, type TokenHoldings, type TokenKey } from './objects.ts';
import { TokenPrivateKey } from './private-key.ts';
import { hasReturnValue } from './return-values.ts';
import { signOnToken } from './signing.ts';
import { digestOnToken } from './streams.ts';
import { onlyStores } from './token-type.ts';
import type { Token } from './token.ts';
import { describeToken, promptOfToken } from './view.ts';

export class TokenHolder implements KeyHolder<TokenKey> {
  readonly #home: string;
  readonly #token: Token;

  readonly authentication: Login = {
    by: 'login',
    prompt: () => promptOfToken(this.#token),
    isOpen: () => this.#token.unlocked,
    whileOpen: (pin, work) => this.#token.whileLoggedIn(pin, work),
    wantsSignaturePin: ({ pinEachTime }) => pinEachTime && !this.#token.has('pinPad'),
  };

  constructor(token: Token, home: string) {
    this.#token = token;
    this.#home = home;
  }

  get name(): string {
    return this.#token.name;
  }

  get place(): KeyPlace {
    return { provider: 'token', token: describeToken(this.#token) };
  }

  list(): Promise<TokenHoldings> {
    return readHoldings(this.#token);
  }

  referTo({ id, label }: TokenKey, listed: TokenKey[]): KeyRef {
    const isIdEnough = id !== '' && listed.filter((key) => key.id === id).length === 1;
    return {
      kind: 'token',
      token: describeToken(this.#token).ref,
      id,
      label: isIdEnough ? undefined : label,
    };
  }

  explainAbsence(key: string | undefined): PechatError {
    const token = this.name;
    if (onlyStores(this.#token.info)) return failure('token-only-stores', { token });
    return key ? failure('key-not-on-token', { key, token }) : failure('token-has-no-key', { token });
  }

  async generate(spec: KeySpec, label: string): Promise<string> {
    const token = this.#token;
    const id = randomBytes(16);
    const { mechanism, publicKey, privateKey } = planGeneration(spec, id, label);
    if (!token.offers(mechanism)) {
      if (onlyStores(token.info)) throw failure('token-only-stores', { token: token.name });
      throw failure('token-lacks-algorithm', { token: token.name, algorithm: spec.name });
    }
    await token.call('generate', await token.session(), mechanism, publicKey, privateKey);
    return id.toString('hex');
  }

  async openForSigning(held: TokenKey, publicKey: PublicKey, secrets: Secrets): Promise<HeldSigningKey> {
    const token = this.#token;
    const key = this.#privateKey(held, publicKey, secrets);
    return {
      publicKey,
      async sign(scheme, message) {
        if (!secrets.hashOnToken || 'digest' in message || scheme.kind === 'ed25519')
          return signOnToken(key, scheme, message);
        return signOnToken(key, scheme, {
          digest: await digestOnToken(token, scheme.digest, [message.data]),
        });
      },
      digestContent: secrets.hashOnToken
        ? (algorithm, content) => digestOnToken(token, algorithm, content)
        : undefined,
    };
  }

  async openForDecrypting(held: TokenKey, publicKey: PublicKey, secrets: Secrets): Promise<DecryptingKey> {
    const key = this.#privateKey(held, publicKey, secrets);
    const onToken: DecryptingKey = {
      publicKey,
      decryptRsa: (padding, encrypted) => decryptRsaOnToken(key, padding, encrypted),
      deriveEcdh: (peer) => deriveEcdhOnToken(key, peer),
      unwrapGost: (wrapped) => unwrapGostOnToken(key, wrapped),
    };
    return withImplicitRejection(onToken, this.#home);
  }

  /** The private key goes first: if the token refuses that, the pair stays whole. */
  async deleteKey({ privateHandle, publicHandle, certificates }: TokenKey): Promise<void> {
    await this.#destroy([privateHandle, publicHandle].filter((handle) => handle !== undefined));
    for (const certificate of certificates) await this.deleteCertificate(certificate);
  }

  async addCertificate({ certificate, category }: HeldCertificate, key?: TokenKey): Promise<void> {
    const copies = await this.#copiesOf(certificate);
    if (copies.some((copy) => copy.category === category)) return;
    const template = {
      class: ObjectClass.certificate,
      certificateType: 0,
      token: true,
      private: false,
      id: Buffer.from(key?.id ?? '', 'hex'),
      label: key?.label || ownerName(certificate),
      subject: certificate.subject.der,
      issuer: certificate.issuer.der,
      serialNumber: certificate.serialDer,
      value: certificate.der,
    };
    const session = await this.#token.session();
    try {
      await this.#token.call('create', session, {
        ...template,
        category: CERTIFICATE_CATEGORIES.indexOf(category) + 1,
      });
    } catch (error) {
      // Modules older than v2.20 know no categories.
      if (!isFailure(error) || !hasReturnValue(error, 'ATTRIBUTE_TYPE_INVALID')) throw error;
      await this.#token.call('create', session, template);
    }
    await this.#destroy(copies.map(({ handle }) => handle));
  }

  async deleteCertificate(certificate: Certificate): Promise<void> {
    await this.#destroy((await this.#copiesOf(certificate)).map(({ handle }) => handle));
  }

  #privateKey(held: TokenKey, publicKey: PublicKey, secrets: Secrets): TokenPrivateKey {
    const token = this.#token;
    if (!held.privateHandle) throw failure('pin-needed', { token: token.name });
    // The token's own PIN is never tried in its place: where they differ, that would spend a try.
    const pin = held.pinEachTime ? token.pinToSend(secrets.signaturePin, 'signature-pin-needed') : undefined;
    return new TokenPrivateKey(token, held.privateHandle, publicKey, pin);
  }

  async #copiesOf({ fingerprint }: Certificate): Promise<TokenHoldings['certificates']> {
    return (await this.list()).certificates.filter((held) => held.certificate.fingerprint === fingerprint);
  }

  async #destroy(handles: Handle[]): Promise<void> {
    for (const handle of handles) await this.#token.call('destroy', await this.#token.session(), handle);
  }
}
