// What a form's author requires of the signature in a field (ISO 32000-2 §12.7.5.5, Tables 237 and 238).
// Each requirement is followed, or the signing is refused by its name. Mere suggestions are passed over.
import type { Notice } from '../../../api/catalogue.ts';
import { failure, unlessRefused, type PechatError } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { digestNamed } from '../../crypto/digests.ts';
import { chooseScheme, type SchemeOptions } from '../../crypto/signatures.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { readCertificate, type Certificate } from '../../pki/certificate.ts';
import { KEY_USAGES } from '../../pki/extensions.ts';
import { attributeLabel } from '../../pki/name.ts';
import type { Field } from '../fields.ts';
import type { Permission } from '../restrictions.ts';
import type { Revision } from '../revision.ts';
import { Dictionary, PdfString, type Value } from '../syntax/objects.ts';

export interface SeedRequest {
  reason?: string;
  level?: string;
  certify?: Permission;
}

/** By the bits of `Ff`, from the lowest. */
const FLAGS = [
  'Filter',
  'SubFilter',
  'V',
  'Reasons',
  'LegalAttestation',
  'AddRevInfo',
  'DigestMethod',
  'LockDocument',
  'AppearanceFilter',
];
const CERTIFICATE_FLAGS = ['Subject', 'Issuer', 'OID', 'SubjectDN', 'Reserved', 'KeyUsage', 'URL'];
/** The same CMS signature serves both. */
const SUB_FILTERS = ['ETSI.CAdES.detached', 'adbe.pkcs7.detached'];
const DIGESTS = ['SHA256', 'SHA384', 'SHA512'];
const LATEST_VERSION = 3;

export class SeedValues {
  readonly #revision: Revision;
  readonly #field: Field;
  readonly #entries: Dictionary;

  private constructor(revision: Revision, field: Field, entries: Dictionary) {
    this.#revision = revision;
    this.#field = field;
    this.#entries = entries;
  }

  static of(revision: Revision, field: Field | undefined): SeedValues | undefined {
    const entries = revision.dictionary(field?.entries.get('SV'));
    return field && entries && new SeedValues(revision, field, entries);
  }

  get subFilter(): string | undefined {
    const allowed = this.#names('SubFilter');
    return SUB_FILTERS.find((name) => allowed.length === 0 || allowed.includes(name));
  }

  /** Refuses what can be known without the key. */
  checkRequest(request: SeedRequest): void {
    const unmet = this.#beyondPechat() ?? this.#unmetReason(request) ?? this.#unmetLimit(request);
    if (unmet) throw this.#refusal(unmet);
    const timestamp = this.#revision.dictionary(this.#entries.get('TimeStamp'));
    if (this.#revision.number(timestamp?.get('Ff')) === 1 && (request.level ?? 'B') === 'B')
      throw this.#refusal(notice('pdf-seed-timestamp'));
  }

  /** How this certificate's key must sign. `chain` is unknown until the key is opened. */
  schemeFor(certificate: Certificate, chain?: Certificate[]): SchemeOptions {
    const unmet = this.#unmetByCertificate(certificate, chain);
    if (unmet) throw this.#refusal(notice('pdf-seed-certificate', { entry: unmet }));
    const allowed = this.#names('DigestMethod');
    if (allowed.length === 0) return {};
    const key = readPublicKey(certificate.spki);
    const scheme = DIGESTS.filter((name) => allowed.includes(name))
      .map((name) => ({ digest: digestNamed(name.toLowerCase()) }))
      .find((options) => unlessRefused(() => chooseScheme(key, options)));
    if (!scheme) throw this.#refusal(notice('pdf-seed-digest', { digests: allowed.join(', ') }));
    return scheme;
  }

  #beyondPechat(): Notice | undefined {
    const revision = this.#revision;
    const [filter = 'Adobe.PPKLite'] = this.#names('Filter');
    const digests = this.#names('DigestMethod');
    const certificate = revision.dictionary(this.#entries.get('Cert'));
    const isSignedByServer =
      this.#isFlagged('URL', certificate, CERTIFICATE_FLAGS) &&
      revision.name(certificate?.get('URLType')) === 'ASSP';
    const entry = [
      filter !== 'Adobe.PPKLite' && `Filter ${filter}`,
      !this.subFilter && `SubFilter ${this.#names('SubFilter').join(', ')}`,
      digests.length > 0 &&
        !DIGESTS.some((name) => digests.includes(name)) &&
        `DigestMethod ${digests.join(', ')}`,
      (revision.number(this.#required('V')) ?? 0) > LATEST_VERSION && 'V',
      this.#required('AddRevInfo') === true && 'AddRevInfo',
      this.#required('AppearanceFilter') !== null && 'AppearanceFilter',
      isSignedByServer && 'URLType ASSP',
    ].find((name) => name !== false);
    return entry === undefined ? undefined : notice('pdf-seed-unsupported', { entry });
  }

  #unmetReason({ reason }: SeedRequest): Notice | undefined {
    if (!this.#isFlagged('Reasons', this.#entries, FLAGS)) return undefined;
    // A lone full stop, like an empty list, forbids giving any.
    const reasons = this.#names('Reasons').filter((text) => text !== '.');
    if (reasons.length === 0) return reason ? notice('pdf-seed-no-reason') : undefined;
    if (reasons.includes(reason ?? '')) return undefined;
    return notice('pdf-seed-reason', { reasons: reasons.map((text) => `“${text}”`).join(', ') });
  }

  /** Of certifying and locking. `MDP` has no flag: it always binds. */
  #unmetLimit({ certify }: SeedRequest): Notice | undefined {
    const revision = this.#revision;
    const level = revision.number(revision.dictionary(this.#entries.get('MDP'))?.get('P'));
    if (level === 0 && certify) return notice('pdf-seed-not-certifying');
    if (level && level !== certify) return notice('pdf-seed-certifying', { level });
    if (certify && this.#names('LegalAttestation').length > 0)
      return notice('pdf-seed-unsupported', { entry: 'LegalAttestation' });

    const lock = String(this.#required('LockDocument') as string | boolean | null);
    const presetLevel = revision.number(revision.dictionary(this.#field.entries.get('Lock'))?.get('P'));
    if (lock === 'true' && certify !== 1 && presetLevel !== 1)
      return notice('pdf-seed-certifying', { level: 1 });
    return lock === 'false' && certify === 1 ? notice('pdf-seed-not-certifying') : undefined;
  }

  #unmetByCertificate(certificate: Certificate, chain?: Certificate[]): string | undefined {
    const revision = this.#revision;
    const entries = revision.dictionary(this.#entries.get('Cert')) ?? new Dictionary();
    const { subject, extensions } = certificate;
    const bytesOf = (value: Value): Buffer => (value instanceof PdfString ? value.bytes : Buffer.alloc(0));
    const accepts: Record<string, (item: Value) => boolean> = {
      Subject: (item) => bytesOf(item).equals(certificate.der),
      Issuer(item) {
        const issuer = unlessRefused(() => readCertificate(bytesOf(item)));
        return !chain || [certificate, ...chain].some((one) => one.issuer.key === issuer?.subject.key);
      },
      OID: (item) => extensions.certificatePolicies?.includes(revision.text(item) ?? '') ?? false,
      SubjectDN: (item) =>
        [...(revision.dictionary(item) ?? [])].every(([key, wanted]) =>
          subject.attributes.some(
            ({ oid, value }) =>
              [oid, attributeLabel(oid).toLowerCase()].includes(key.toLowerCase()) &&
              value === revision.text(wanted),
          ),
        ),
      // One character for each usage: 1 if it must be there, 0 if it must not, and X if either will do.
      KeyUsage: (item) =>
        KEY_USAGES.every(
          (usage, index) =>
            revision.text(item)?.[index] !== (extensions.keyUsage?.includes(usage) ? '0' : '1'),
        ),
    };
    return Object.entries(accepts).find(([key, isAccepted]) => {
      const items = revision.array(this.#required(key, entries, CERTIFICATE_FLAGS)).map(revision.resolve);
      return items.length > 0 && !items.some(isAccepted);
    })?.[0];
  }

  #isFlagged(key: string, entries: Dictionary | undefined, flags: string[]): boolean {
    return ((this.#revision.number(entries?.get('Ff')) ?? 0) & (1 << flags.indexOf(key))) !== 0;
  }

  /** Null unless the entry is there and its flag is set. */
  #required(key: string, entries = this.#entries, flags = FLAGS): Value {
    return this.#isFlagged(key, entries, flags) ? this.#revision.resolve(entries.get(key)) : null;
  }

  /** The names or texts of a required entry. */
  #names(key: string): string[] {
    const revision = this.#revision;
    return [this.#required(key)].flat().flatMap((item) => revision.name(item) ?? revision.text(item) ?? []);
  }

  #refusal(requirement: Notice): PechatError {
    return failure('pdf-seed-value', { field: this.#field.name, requirement });
  }
}
