// A certificate as the window and the command show it.
import type { Notice } from './catalogue.ts';
import type { RevocationReason } from './revocation.ts';

export interface CertificateSummary {
  /** The owner's name, for a person to read. */
  name: string;
  /** SHA-256 of the certificate, in lower-case hex. */
  fingerprint: string;
  organisation?: string;
  /** The surname, then the given names. */
  person?: string;
  title?: string;
  inn?: string;
  innLe?: string;
  ogrn?: string;
  ogrnip?: string;
  snils?: string;
  issuerName: string;
  /** Upper-case hex. */
  serialNumber: string;
  notBefore: string;
  notAfter: string;
  /** The end of the private key usage period, if that comes before `notAfter`. */
  keyNotAfter?: string;
  /** Made by Pechat for trying it out: it proves nobody's identity. */
  practice: boolean;
}

export interface NameField {
  oid: string;
  /** `CN`, `INN` and so on, or the OID again. */
  label: string;
  value: string;
}

export interface ExtensionView {
  oid: string;
  /** The name that its standard gives it, if Pechat knows the extension. */
  name?: string;
  critical: boolean;
  /** The value as lines of text. */
  lines: string[];
  hex: string;
}

/** What RFC 9215 adds to a Russian certificate. */
export interface RussianFields {
  inn?: string;
  innLe?: string;
  ogrn?: string;
  ogrnip?: string;
  snils?: string;
  subjectSignTool?: string;
  issuerSignTool?: string[];
  /** KC1 to KA1. */
  toolClasses?: string[];
  /** 0: identified in person; 1 to 3: remotely. */
  identificationKind?: number;
}

export interface CertificateView extends CertificateSummary {
  subject: string;
  issuer: string;
  subjectFields: NameField[];
  issuerFields: NameField[];
  position?: string;
  emails: string[];
  russian: RussianFields;
  version: number;
  authority: boolean;
  selfIssued: boolean;
  /** Whether its key usage allows signing documents, and receiving encrypted ones. */
  canSign: boolean;
  canEncrypt: boolean;
  purposes: Notice[];
  /** In lists of keys and certificates: an office authority on this computer has revoked it. */
  revoked?: { time: string; reason: RevocationReason };
  /** `family` and `bits` are absent for an algorithm that Pechat does not know. */
  key: { oid: string; title: string; family?: string; bits?: number };
  signatureAlgorithm: { oid: string; title: string };
  extensions: ExtensionView[];
  /** The thumbprint that Windows shows. */
  sha1: string;
  /** The certificate itself, as Base64 of its DER. */
  der: string;
}
