// Turns a module's return values (PKCS #11 §5.1) into sentences with a next step.
import { failure, type PechatError } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { NativeError } from '../supervised/process.ts';
import { isReturnValue, ReturnValue, type ReturnValueName } from './constants.ts';
import type { Calls } from './module.ts';

const SENTENCES = {
  'pin-incorrect': ['PIN_INCORRECT'],
  'pin-locked': ['PIN_LOCKED'],
  'pin-expired': ['PIN_EXPIRED'],
  'pin-refused': ['PIN_INVALID', 'PIN_LEN_RANGE', 'PIN_TOO_WEAK'],
  'pin-unset': ['USER_PIN_NOT_INITIALIZED'],
  'pin-needed': ['USER_NOT_LOGGED_IN'],
  'token-removed': [
    'DEVICE_REMOVED',
    'TOKEN_NOT_PRESENT',
    'SESSION_CLOSED',
    'SESSION_HANDLE_INVALID',
    'SLOT_ID_INVALID',
  ],
  'token-busy': [
    'SESSION_COUNT',
    'SESSION_EXISTS',
    'SESSION_READ_ONLY_EXISTS',
    'SESSION_READ_WRITE_SO_EXISTS',
    'OPERATION_ACTIVE',
    'USER_ANOTHER_ALREADY_LOGGED_IN',
    'USER_TOO_MANY_TYPES',
  ],
  'token-full': ['DEVICE_MEMORY'],
  'token-read-only': ['TOKEN_WRITE_PROTECTED', 'SESSION_READ_ONLY', 'ACTION_PROHIBITED'],
  'token-unrecognised': ['TOKEN_NOT_RECOGNIZED'],
  'token-declined': ['FUNCTION_CANCELED', 'FUNCTION_REJECTED', 'CANCEL'],
  'token-key-forbids': ['KEY_FUNCTION_NOT_PERMITTED', 'KEY_TYPE_INCONSISTENT'],
  'token-object-gone': ['KEY_HANDLE_INVALID', 'OBJECT_HANDLE_INVALID'],
  'token-unable': [
    'MECHANISM_INVALID',
    'MECHANISM_PARAM_INVALID',
    'FUNCTION_NOT_SUPPORTED',
    'KEY_SIZE_RANGE',
    'CURVE_NOT_SUPPORTED',
    'DOMAIN_PARAMS_INVALID',
    'ATTRIBUTE_READ_ONLY',
    'ATTRIBUTE_TYPE_INVALID',
    'ATTRIBUTE_VALUE_INVALID',
    'TEMPLATE_INCONSISTENT',
    'TEMPLATE_INCOMPLETE',
    'USER_TYPE_INVALID',
  ],
} as const;

type Sentence = keyof typeof SENTENCES;

/** What each call is for, as the user would say it. Any other reads the token. */
const OPERATIONS = {
  login: 'login',
  setPin: 'pin',
  initPin: 'pin',
  create: 'write',
  destroy: 'delete',
  generate: 'generate',
  sign: 'sign',
  decrypt: 'decrypt',
  derive: 'derive',
  unwrap: 'unwrap',
  startDigest: 'digest',
  continueDigest: 'digest',
  finishDigest: 'digest',
  startEncrypting: 'encrypt',
  continueEncrypting: 'encrypt',
  finishEncrypting: 'encrypt',
} as const satisfies Partial<Record<keyof Calls, string>>;

/** Other errors pass unchanged. */
export function explainReturnValue(error: unknown, token: string, call: keyof Calls): unknown {
  if (!(error instanceof NativeError)) return error;
  const fits = (code: Sentence): boolean => isReturnValue(error, SENTENCES[code]);
  const code = (Object.keys(SENTENCES) as Sentence[]).find(fits) ?? 'token-failed';
  const purpose = call in OPERATIONS ? OPERATIONS[call as keyof typeof OPERATIONS] : 'read';
  const params = { token, operation: notice(`token-operation-${purpose}`) };
  return failure(code, params).because(new NativeError(describeReturnValue(error), error.code));
}

export function hasReturnValue({ cause }: PechatError, ...names: ReturnValueName[]): boolean {
  return isReturnValue(cause, names);
}

function describeReturnValue({ code, message }: NativeError): string {
  const [known] = Object.entries(ReturnValue).find(([, value]) => value === code) ?? [];
  return `${known ? `CKR_${known}` : message} (0x${code.toString(16)})`;
}
