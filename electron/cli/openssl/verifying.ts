// `-verify` and `-verify_receipt`. Content is given out only after every check has passed.
import type { Notice } from '../../api/catalogue.ts';
import { failure, toFailure } from '../../api/errors.ts';
import { finding, isError } from '../../api/findings.ts';
import { notice } from '../../api/messages/index.ts';
import { embeddedValidationData } from '../../engine/cms/embedded.ts';
import { identifies } from '../../engine/cms/identifier.ts';
import { hexDump } from '../../engine/cms/print/print.ts';
import { answersRequest, receiptRequestOf } from '../../engine/cms/receipts.ts';
import type { SignerInfo } from '../../engine/cms/signer-info.ts';
import { namesCertificate } from '../../engine/cms/signing-certificate.ts';
import { checkIntegrity } from '../../engine/formats/cms/integrity.ts';
import { describeId } from '../../engine/validation/signer.ts';
import { distinct, ownerName, type Certificate } from '../../engine/pki/certificate.ts';
import { formatGeneralName, type GeneralName } from '../../engine/pki/general-name.ts';
import { mergeValidationData } from '../../engine/pki/validation-data.ts';
import type { ValidationContext } from '../../engine/pki/path/context.ts';
import { unmetDemands, type Demands } from '../../engine/pki/path/demands.ts';
import { processPolicies } from '../../engine/pki/path/policies.ts';
import { validateCertificate, type PathValidation } from '../../engine/pki/path/validate.ts';
import { checkSender } from '../../engine/formats/smime/sender.ts';
import { writeCertificates } from './certificates-out.ts';
import { readChainContext, readDemands } from './chain-options.ts';
import { release } from './content.ts';
import { certificatesOf } from './credentials.ts';
import { Exit, stage, Status } from './exit.ts';
import type { Session } from './session.ts';
import { openSigned, type SignedInput } from './signed-input.ts';

/** OpenSSL's X509_V_ERR numbers. With `-verify_retcode` the status is 32 more than the number. */
const CHAIN_ERRORS: Record<string, number> = {
  'revocation-required': 3,
  'certificate-signature-bad': 7,
  'certificate-not-yet-valid': 9,
  'certificate-expired': 10,
  'untrusted-root': 19,
  'issuer-missing': 20,
  'certificate-revoked': 23,
  'path-too-long': 25,
  'issuer-usage': 32,
  'extension-unusable': 34,
  'policy-mapping-invalid': 42,
  'policy-unmet': 43,
  'name-not-permitted': 47,
  'issuer-not-authority': 79,
};
const SELF_SIGNED_SIGNER = 18;
const UNSPECIFIED = 1;
const RETCODE_BASE = 32;

const DEMANDS: Record<keyof Demands, [option: string, error: number]> = {
  purpose: ['-purpose', 26],
  securityLevel: ['-auth_level', 66],
  suiteB: ['-suiteB', 57],
  strict: ['-x509_strict', 41],
  hostname: ['-verify_hostname', 62],
  email: ['-verify_email', 63],
  ip: ['-verify_ip', 64],
};

interface Criteria {
  validationContext: ValidationContext;
  demands: Demands;
  session: Session;
}

export async function verify(session: Session): Promise<void> {
  const { options, terminal } = session;
  const criteria = await readCriteria(session);
  const input = await openSigned(session, Status.notVerified);
  const { content, message } = input;
  if (!content) throw refusal(finding('content-missing'), 0, session);
  const signers = await stage(Status.notVerified, () => checkSigners(input, criteria));
  await release(content.source, session);
  terminal.inform([options.tool === 'cms' ? 'CMS Verification successful' : 'Verification successful']);
  if (options.has('receipt_request_print')) terminal.inform(message.signers.flatMap(describeRequest));
  await writeCertificates(
    signers.map(({ der }) => der),
    'signer',
    session,
  );
}

export async function verifyReceipt(session: Session): Promise<void> {
  const criteria = await readCriteria(session);
  const original = await openSigned(session, Status.notVerified);
  const receipt = await openSigned(session, Status.notVerified, session.options.value('verify_receipt'));
  await stage(Status.notVerified, async () => {
    await checkSigners(receipt, criteria);
    if (!answersRequest(receipt.message, original.message))
      throw refusal(notice('receipt-other'), 0, session);
  });
  session.terminal.inform(['Verification successful']);
}

async function readCriteria(session: Session): Promise<Criteria> {
  const skip = session.options.last('noverify', 'nosigs', 'no_attr_verify');
  if (skip && session.options.has('cades'))
    throw failure('options-clash', { option: '-cades', other: `-${skip}` });
  return {
    demands: readDemands(session.options),
    validationContext: await readChainContext(session),
    session,
  };
}

/** Gives the signers' certificates. */
async function checkSigners(input: SignedInput, criteria: Criteria): Promise<Certificate[]> {
  const { validationContext: given, session } = criteria;
  const { options, terminal } = session;
  const { message } = input;
  if (message.signers.length === 0) throw refusal(notice('layer-no-signers'), 0, session);
  const embedded = embeddedValidationData(message);
  const named = await certificatesOf('certfile', session);
  const validationData = mergeValidationData([
    given.validationData,
    { certificates: named },
    options.has('nochain') ? { crls: embedded.crls } : embedded,
  ]);
  const validationContext = { ...given, validationData };
  const pool = [...named, ...(options.has('nointern') ? [] : embedded.certificates)];
  const certificates: Certificate[] = [];
  for (const signer of message.signers) {
    const certificate = pool.find((one) => identifies(signer.id, one));
    if (!certificate) throw refusal(finding('signer-missing', { id: describeId(signer.id) }), 0, session);
    // The path is built even under -noverify, since a key may take its parameters from its issuer.
    const validation = await validateCertificate(
      certificate,
      { moment: validationContext.at },
      validationContext,
    );
    if (!options.has('noverify')) checkChain(validation, criteria);
    await checkSignature(signer, validation, input, session);
    for (const warning of checkSender(input.senders, certificate)) terminal.complain(warning);
    certificates.push(certificate);
  }
  return distinct(certificates);
}

function checkChain(
  { links, findings }: PathValidation,
  { validationContext, demands, session }: Criteria,
): void {
  const fault = findings.find(isError);
  if (fault) {
    const isSelfSigned = fault.code === 'untrusted-root' && links.length === 1;
    throw refusal(
      fault,
      isSelfSigned ? SELF_SIGNED_SIGNER : (CHAIN_ERRORS[fault.code] ?? UNSPECIFIED),
      session,
    );
  }
  for (const { demand, certificate } of unmetDemands(links, demands)) {
    const [flag, error] = DEMANDS[demand];
    const option = demand === 'purpose' ? `${flag} ${demands.purpose}` : flag;
    throw refusal(notice('demand-unmet', { name: ownerName(certificate), option }), error, session);
  }
  if (!session.options.has('policy_print')) return;
  const { explicit, authority, user } = processPolicies(
    links.map(({ certificate }) => certificate),
    validationContext.options ?? {},
  );
  const list = (title: string, oids: string[]): string[] =>
    oids.length === 0
      ? [`${title} Policies: <empty>`]
      : [`${title} Policies:`, ...oids.map((oid) => `  Policy: ${oid}`)];
  session.terminal.inform([
    `Require explicit Policy: ${explicit ? 'True' : 'False'}`,
    ...list('Authority', authority),
    ...list('User', user),
  ]);
}

async function checkSignature(
  signer: SignerInfo,
  { links: [{ certificate, spki }] }: PathValidation,
  input: SignedInput,
  session: Session,
): Promise<void> {
  const { options } = session;
  if (options.has('nosigs')) return;
  const key = options.has('no_attr_verify') && signer.signedBytes ? undefined : spki;
  const content = options.has('no_content_verify') ? undefined : input.content;
  const { intact, findings } = await checkIntegrity(signer, key, {
    content,
    contentType: input.message.contentType,
  });
  const isWaived = ({ code }: Notice): boolean =>
    code === 'content-missing' && options.has('no_content_verify');
  const fault = findings.find((one) => isError(one) && !isWaived(one));
  if (fault) throw refusal(fault, 0, session);
  if (!intact && !options.has('no_attr_verify', 'no_content_verify'))
    throw refusal(finding('signature-bad'), 0, session);
  const isNamed = namesCertificate(signer.signedAttributes, certificate);
  if (isNamed === false) throw refusal(finding('signing-certificate-mismatch'), 0, session);
  if (isNamed === undefined && options.has('cades')) throw refusal(notice('cades-unbound'), 0, session);
}

function refusal(reason: Notice, chainError: number, { options }: Session): Exit {
  const status = options.has('verify_retcode') ? RETCODE_BASE + chainError : Status.notVerified;
  return new Exit(status, toFailure(failure('signature-refused', { reason })));
}

/** In OpenSSL's words, which scripts may look for. */
function describeRequest(signer: SignerInfo, index: number): string[] {
  const request = receiptRequestOf(signer);
  if (!request) return [`Signer ${index + 1}:`, '  No Receipt Request'];
  const { contentId, from, to } = request;
  const list = (names: GeneralName[]): string[] =>
    names.map((name) => `    ${name.form}:${formatGeneralName(name)}`);
  return [
    `Signer ${index + 1}:`,
    '  Signed Content ID:',
    ...hexDump(contentId).map((line) => `    ${line}`),
    ...(Array.isArray(from)
      ? ['  Receipts From List:', ...list(from)]
      : [`  Receipts From: ${from === 'all' ? 'All' : 'First Tier'}`]),
    '  Receipts To:',
    ...list(to),
  ];
}
