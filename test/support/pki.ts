// Certification authorities run by OpenSSL, so that what Pechat is judged on is not of its own making.
import { X509Certificate } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openssl } from './programs.ts';

export const DAY = 24 * 60 * 60 * 1000;
export const daysFromNow = (days: number) => new Date(Date.now() + days * DAY);

const KEY_OPTIONS = {
  rsa: ['-algorithm', 'RSA', '-pkeyopt', 'rsa_keygen_bits:2048'],
  rsa1024: ['-algorithm', 'RSA', '-pkeyopt', 'rsa_keygen_bits:1024'],
  ec: ['-algorithm', 'EC', '-pkeyopt', 'ec_paramgen_curve:P-256'],
  ed25519: ['-algorithm', 'ED25519'],
  gost2001: ['-algorithm', 'gost2001', '-pkeyopt', 'paramset:A'],
  gost256: ['-algorithm', 'gost2012_256', '-pkeyopt', 'paramset:A'],
  gost512: ['-algorithm', 'gost2012_512', '-pkeyopt', 'paramset:A'],
};
export type KeyKind = keyof typeof KEY_OPTIONS;

export const EXTENSIONS = {
  authority: ['basicConstraints = critical, CA:true', 'keyUsage = critical, keyCertSign, cRLSign'],
  signer: ['keyUsage = critical, digitalSignature, nonRepudiation, keyEncipherment, keyAgreement'],
  timestamps: ['keyUsage = critical, digitalSignature', 'extendedKeyUsage = critical, timeStamping'],
  responder: ['keyUsage = critical, digitalSignature', 'extendedKeyUsage = OCSPSigning', 'noCheck = ignored'],
};

/** Paths of PEM files. The key has no password. */
export interface Identity {
  key: string;
  cert: string;
}

export interface Order {
  /** By default the authority's own kind. */
  kind?: KeyKind;
  /** Certify this key in place of a new one. */
  key?: string;
  /** By default `/CN=name`. */
  subject?: string;
  /** Lines of OpenSSL's x509v3_config. By default a signer's. */
  extensions?: string[];
  from?: Date;
  to?: Date;
  digest?: string;
}

/** OpenSSL drops the fields of a subject that its policy does not list. */
const SUBJECT_FIELDS = 'C ST L O OU CN SN GN title emailAddress INN OGRN SNILS'.split(' ');

const stamp = (moment: Date) => moment.toISOString().replace(/[-:T]|\.\d+/g, '');

export class Authority implements Identity {
  readonly folder: string;
  readonly kind: KeyKind;
  key = '';
  cert = '';
  /** Extensions added to all that it issues, such as where its CRL is. */
  pointers: string[] = [];
  #count = 0;

  private constructor(folder: string, kind: KeyKind) {
    this.folder = folder;
    this.kind = kind;
    mkdirSync(folder, { recursive: true });
    writeFileSync(this.index, '');
    writeFileSync(join(folder, 'serial'), '1000\n');
    writeFileSync(join(folder, 'crlnumber'), '01\n');
    const config = `[ca]\ndefault_ca = own\n[own]\ndatabase = index.txt\nserial = serial\ncrlnumber = crlnumber
      new_certs_dir = .\ndefault_md = default\npolicy = any\nunique_subject = no\npreserve = yes\n[any]
      ${SUBJECT_FIELDS.map((field) => `${field} = optional\n`).join('')}`;
    writeFileSync(join(folder, 'ca.cnf'), config);
  }

  get index() {
    return join(this.folder, 'index.txt');
  }

  /** A root, valid from ten years ago for twenty. `folder` is made for it. */
  static async root(folder: string, name: string, order: Order = {}) {
    const root = new Authority(folder, order.kind ?? 'ec');
    const { key, cert } = await root.issue(name, { ...authorityOrder(), ...order });
    return Object.assign(root, { key, cert });
  }

  async subordinate(name: string, order: Order = {}) {
    const { key, cert } = await this.issue(name, { ...authorityOrder(), ...order });
    return Object.assign(new Authority(`${cert}.d`, order.kind ?? this.kind), { key, cert });
  }

  /** By default valid from a month ago for a year. */
  async issue(name: string, order: Order = {}): Promise<Identity> {
    const base = join(this.folder, String(++this.#count));
    const { key = `${base}.key`, from = daysFromNow(-30), to = daysFromNow(365) } = order;
    if (!existsSync(key)) await openssl(['genpkey', ...KEY_OPTIONS[order.kind ?? this.kind], '-out', key]);
    await openssl([
      'req',
      '-new',
      '-key',
      key,
      '-utf8',
      '-subj',
      order.subject ?? `/CN=${name}`,
      '-out',
      `${base}.csr`,
    ]);
    writeFileSync(`${base}.ext`, [...this.pointers, ...(order.extensions ?? EXTENSIONS.signer)].join('\n'));
    await this.#ca([
      ...(this.cert ? [] : ['-selfsign', '-keyfile', key]),
      ...(order.digest ? ['-md', order.digest] : []),
      ...['-batch', '-notext', '-in', `${base}.csr`, '-out', `${base}.pem`, '-extfile', `${base}.ext`],
      ...['-startdate', stamp(from), '-enddate', stamp(to)],
    ]);
    return { key, cert: `${base}.pem` };
  }

  /** OpenSSL's command always revokes as of now, so the date is written into its database. */
  async revoke({ cert }: Identity, at = daysFromNow(-1), reason = 'keyCompromise') {
    const serial = (await openssl(['x509', '-in', cert, '-noout', '-serial'])).stdout.trim().split('=')[1];
    const rows = readFileSync(this.index, 'utf8')
      .split('\n')
      .map((line) => line.split('\t'));
    const revoked = rows.map((row) =>
      row[3] === serial ? row.with(0, 'R').with(2, `${stamp(at).slice(2)},${reason}`) : row,
    );
    writeFileSync(this.index, revoked.map((row) => row.join('\t')).join('\n'));
  }

  /** Gives the path of a new CRL, in PEM. `extensions` are lines of OpenSSL's x509v3_config. */
  async crl(from = new Date(), to = daysFromNow(7), extensions: string[] = []) {
    const path = join(this.folder, `${++this.#count}.crl`);
    const section = `crl${this.#count}`;
    appendFileSync(join(this.folder, 'ca.cnf'), `[${section}]\n${extensions.join('\n')}\n`);
    const dates = ['-crl_lastupdate', stamp(from), '-crl_nextupdate', stamp(to)];
    await this.#ca(['-gencrl', ...dates, '-crlexts', section, '-out', path]);
    return path;
  }

  #ca(args: string[]) {
    const own = this.cert ? ['-cert', this.cert, '-keyfile', this.key] : [];
    return openssl(['ca', '-config', 'ca.cnf', ...own, ...args], { cwd: this.folder });
  }
}

function authorityOrder(): Order {
  return { extensions: EXTENSIONS.authority, from: daysFromNow(-3650), to: daysFromNow(3650) };
}

/** A PEM file's certificate as the contract takes it: DER, in Base64. */
export const derOf = (path: string) => new X509Certificate(readFileSync(path)).raw.toString('base64');

/** Has OpenSSL write a detached DER signature beside `document`, and gives its path. */
export async function opensslSign(
  document: string,
  signer: Identity,
  more: string[] = [],
  out = `${document}.sig`,
) {
  await openssl([
    'cms',
    '-sign',
    '-binary',
    '-outform',
    'DER',
    '-in',
    document,
    '-out',
    out,
    '-signer',
    signer.cert,
    '-inkey',
    signer.key,
    ...more,
  ]);
  return out;
}
