// From OpenSSL's verification options to what the path validator is given.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { isIP } from 'node:net';
import { delimiter, join } from 'node:path';
import { failure } from '../../api/errors.ts';
import { findOid } from '../../engine/cms/print/object-names.ts';
import { onFile } from '../../engine/io/system-errors.ts';
import { mergeValidationData } from '../../engine/pki/validation-data.ts';
import { listedSource } from '../../engine/pki/path/trust-source.ts';
import type { PathOptions, ValidationContext } from '../../engine/pki/path/context.ts';
import { PURPOSES, type Demands } from '../../engine/pki/path/demands.ts';
import { readBundles } from '../../engine/trust/bundles.ts';
import { lastingAnchors } from '../../engine/trust/policy-roots.ts';
import { readStoredCrls, type Trusted } from '../../engine/trust/store.ts';
import { systemRoots } from '../../engine/trust/sources.ts';
import { stage, Status } from './exit.ts';
import { withoutFileScheme, type Options } from './options.ts';
import type { Session } from './session.ts';

type Purpose = keyof typeof PURPOSES;

/** As `openssl rehash` names certificates and CRLs. OpenSSL trusts no other file in the folder. */
const HASHED_NAME = /^[0-9a-f]{8}\.r?\d+$/;
const PROFILES = new Map<string, Purpose>([
  ['default', 'smimesign'],
  ['pkcs7', 'smimesign'],
  ['smime_sign', 'smimesign'],
  ['ssl_client', 'sslclient'],
  ['ssl_server', 'sslserver'],
]);
const SUITES = { suiteB_128_only: [256], suiteB_128: [256, 384], suiteB_192: [384] };

/** It has no fetcher: like OpenSSL, these commands never go online. */
export async function readChainContext(session: Session): Promise<ValidationContext> {
  const { options } = session;
  const now = new Date();
  const seconds = options.count('attime');
  const pathOptions = readPathOptions(options);
  const trusted = await stage(Status.unreadable, () => readTrusted(session));
  return {
    trust: listedSource('call', trusted.certificates),
    validationData: mergeValidationData([{ crls: trusted.crls }]),
    at: seconds === undefined ? now : new Date(1000 * seconds),
    now,
    revocation: options.has('crl_check', 'crl_check_all') ? 'require' : 'off',
    options: { ...pathOptions, ignoreKeyUsagePeriod: true },
  };
}

export function readDemands(options: Options): Demands {
  const suite = options.last('suiteB_128_only', 'suiteB_128', 'suiteB_192');
  const purpose = options.read('purpose', (name) =>
    Object.hasOwn(PURPOSES, name) ? (name as Purpose) : undefined,
  );
  const profile = options.read('verify_name', (name) => PROFILES.get(name));
  return {
    purpose: purpose ?? profile ?? 'smimesign',
    securityLevel: options.count('auth_level'),
    suiteB: suite && SUITES[suite],
    strict: options.has('x509_strict'),
    email: options.value('verify_email'),
    hostname: options.value('verify_hostname'),
    ip: options.read('verify_ip', (address) => (isIP(address) ? address : undefined)),
  };
}

function readPathOptions(options: Options): PathOptions {
  const policies = options.values('policy').map((text) => {
    const oid = findOid(text);
    if (!oid) throw failure('option-value-invalid', { option: '-policy' });
    return oid;
  });
  return {
    ignoreTime: options.has('no_check_time') && !options.has('attime'),
    ignoreCritical: options.has('ignore_critical'),
    requireRoot: !options.has('partial_chain'),
    checkRootSignature: options.has('check_ss_sig'),
    maxIntermediates: options.count('verify_depth'),
    leafRevocationOnly: !options.has('crl_check_all'),
    policies: policies.length > 0 ? policies : undefined,
    explicitPolicy: options.has('explicit_policy'),
    inhibitAnyPolicy: options.has('inhibit_any'),
    inhibitPolicyMapping: options.has('inhibit_map'),
  };
}

/** As in OpenSSL, naming a file does not turn off the default folder, nor the reverse. */
function readTrusted({ options, terminal }: Session): Trusted {
  if (options.has('noverify')) return { certificates: [], crls: [] };
  const { SSL_CERT_FILE: file, SSL_CERT_DIR: folders } = terminal.env;
  const hasDefaultFile = !options.has('CAfile', 'no-CAfile');
  const hasDefaultFolder = !options.has('CApath', 'no-CApath');
  const defaults = [
    ...(hasDefaultFile && file ? [file] : []),
    ...(hasDefaultFolder && folders ? folders.split(delimiter) : []),
  ];
  const named = [
    options.value('CAfile'),
    options.value('CApath'),
    options.read('CAstore', withoutFileScheme),
  ];
  const places = [...named.filter((place) => place !== undefined), ...defaults.filter(existsSync)];
  const { home } = terminal.context();
  const usesSystem = (hasDefaultFile && !file) || (hasDefaultFolder && !folders);
  const usesOwn = hasDefaultFile && hasDefaultFolder && !options.has('CAstore', 'no-CAstore');
  return mergeValidationData([
    readBundles(places.flatMap(trustedFilesAt)),
    usesSystem ? { certificates: systemRoots() } : {},
    usesOwn ? { certificates: lastingAnchors(home), crls: readStoredCrls(home) } : {},
  ]);
}

function trustedFilesAt(place: string): string[] {
  if (!onFile(place, () => statSync(place)).isDirectory()) return [place];
  const names = onFile(place, () => readdirSync(place)).filter((name) => HASHED_NAME.test(name));
  return names.map((name) => join(place, name)).filter(existsSync);
}
