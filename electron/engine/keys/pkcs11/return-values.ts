// Turns a module's return values (PKCS #11 §5.1) into sentences with a next step.
import { failure, type PechatError } from '../../../api/errors.ts';
import { ModuleError } from './driver.ts';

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
    'ATTRIBUTE_TYPE_INVALID',
    'ATTRIBUTE_VALUE_INVALID',
    'TEMPLATE_INCONSISTENT',
    'TEMPLATE_INCOMPLETE',
  ],
} as const;

type Sentence = keyof typeof SENTENCES;

/** Other errors pass unchanged. */
export function explainReturnValue(error: unknown, token: string): unknown {
  if (!(error instanceof ModuleError)) return error;
  const fits = (code: Sentence): boolean => SENTENCES[code].some((name) => error.message === `CKR_${name}`);
  const code = (Object.keys(SENTENCES) as Sentence[]).find(fits) ?? 'token-failed';
  return failure(code, { token }).because(`${error.message} (0x${error.code.toString(16)})`);
}

export function hasReturnValue(error: PechatError, ...names: string[]): boolean {
  return names.some((name) => error.detail?.startsWith(`CKR_${name} `));
}
