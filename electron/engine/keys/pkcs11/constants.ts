// PKCS #11 v2.40, and the TC 26 vendor range that Rutoken uses. The vendor's numbers are literals, because
// JavaScript's `|` would make them negative.

export const ObjectClass = { certificate: 1, publicKey: 2, privateKey: 3, secretKey: 4 } as const;

export const User = { administrator: 0, user: 1, signature: 2 } as const;

export const Attribute = {
  class: 0x0,
  token: 0x1,
  private: 0x2,
  label: 0x3,
  value: 0x11,
  certificateType: 0x80,
  issuer: 0x81,
  serialNumber: 0x82,
  category: 0x87,
  keyType: 0x100,
  subject: 0x101,
  id: 0x102,
  sensitive: 0x103,
  encrypt: 0x104,
  decrypt: 0x105,
  unwrap: 0x107,
  sign: 0x108,
  verify: 0x10a,
  derive: 0x10c,
  modulus: 0x120,
  modulusBits: 0x121,
  publicExponent: 0x122,
  valueLength: 0x161,
  extractable: 0x162,
  ecParameters: 0x180,
  ecPoint: 0x181,
  alwaysAuthenticate: 0x202,
  gostCurve: 0x250,
  gostDigest: 0x251,
  gostCipher: 0x252,
} as const;

export type AttributeName = keyof typeof Attribute;

export const KeyType = {
  rsa: 0x0,
  ec: 0x3,
  genericSecret: 0x10,
  gost256: 0x30,
  gost28147: 0x32,
  edwards: 0x40,
  gost512: 0xd4321003,
  kuznyechik: 0xd4321004,
  magma: 0xd4321005,
  kuznyechikTwin: 0xd4321006,
  magmaTwin: 0xd4321007,
} as const;

export const Mechanism = {
  rsaGenerate: 0x0,
  rsaPkcs1: 0x1,
  rsaRaw: 0x3,
  rsaOaep: 0x9,
  rsaPss: 0xd,
  ecGenerate: 0x1040,
  ecdsa: 0x1041,
  ecdh: 0x1050,
  edwardsGenerate: 0x1055,
  eddsa: 0x1057,
  gost256Generate: 0x1200,
  gost256Sign: 0x1201,
  gost2001Derive: 0x1204,
  gost28147: 0x1222,
  gost28147Wrap: 0x1224,
  gost512Generate: 0xd4321005,
  gost512Sign: 0xd4321006,
  gost2012Derive: 0xd4321007,
  kuznyechikWrap: 0xd432102b,
  magmaWrap: 0xd432102c,
  keg: 0xd4321039,
} as const;

/** By the names of the algorithm table. `mask` is MGF1 over the same hash. */
export const DIGESTS: Record<string, { mechanism: number; mask?: number }> = {
  sha1: { mechanism: 0x220, mask: 1 },
  sha224: { mechanism: 0x255, mask: 5 },
  sha256: { mechanism: 0x250, mask: 2 },
  sha384: { mechanism: 0x260, mask: 3 },
  sha512: { mechanism: 0x270, mask: 4 },
  gost94: { mechanism: 0x1210 },
  streebog256: { mechanism: 0xd4321012 },
  streebog512: { mechanism: 0xd4321013 },
};

/** The key diversification of RFC 4357 has one number in the standard's range and one in the vendor's. */
export const Kdf = { none: 1, cryptoPro: 9, rfc4357: 0xd4321025 } as const;

/** How pkcs11js is told which C structure a mechanism's parameter is. */
export const Structure = { oaep: 4, pss: 5, ecdh: 6, gostDerive: 27 } as const;

export const TokenFlag = {
  writeProtected: 0x2,
  loginRequired: 0x4,
  pinPad: 0x100,
  initialised: 0x400,
  pinCountLow: 0x10000,
  pinFinalTry: 0x20000,
  pinLocked: 0x40000,
  pinMustChange: 0x80000,
  adminCountLow: 0x100000,
  adminFinalTry: 0x200000,
  adminLocked: 0x400000,
  adminMustChange: 0x800000,
} as const;

/** The CKR_ values that Pechat tells apart. pkcs11js calls some of them vendor-defined, so names are never compared. */
export const ReturnValue = {
  CANCEL: 0x1,
  SLOT_ID_INVALID: 0x3,
  CANT_LOCK: 0xa,
  ATTRIBUTE_READ_ONLY: 0x10,
  ATTRIBUTE_SENSITIVE: 0x11,
  ATTRIBUTE_TYPE_INVALID: 0x12,
  ATTRIBUTE_VALUE_INVALID: 0x13,
  ACTION_PROHIBITED: 0x1b,
  DEVICE_ERROR: 0x30,
  DEVICE_MEMORY: 0x31,
  DEVICE_REMOVED: 0x32,
  FUNCTION_CANCELED: 0x50,
  FUNCTION_NOT_SUPPORTED: 0x54,
  KEY_HANDLE_INVALID: 0x60,
  KEY_SIZE_RANGE: 0x62,
  KEY_TYPE_INCONSISTENT: 0x63,
  KEY_FUNCTION_NOT_PERMITTED: 0x68,
  MECHANISM_INVALID: 0x70,
  MECHANISM_PARAM_INVALID: 0x71,
  OBJECT_HANDLE_INVALID: 0x82,
  OPERATION_ACTIVE: 0x90,
  PIN_INCORRECT: 0xa0,
  PIN_INVALID: 0xa1,
  PIN_LEN_RANGE: 0xa2,
  PIN_EXPIRED: 0xa3,
  PIN_LOCKED: 0xa4,
  SESSION_CLOSED: 0xb0,
  SESSION_COUNT: 0xb1,
  SESSION_HANDLE_INVALID: 0xb3,
  SESSION_READ_ONLY: 0xb5,
  SESSION_EXISTS: 0xb6,
  SESSION_READ_ONLY_EXISTS: 0xb7,
  SESSION_READ_WRITE_SO_EXISTS: 0xb8,
  TEMPLATE_INCOMPLETE: 0xd0,
  TEMPLATE_INCONSISTENT: 0xd1,
  TOKEN_NOT_PRESENT: 0xe0,
  TOKEN_NOT_RECOGNIZED: 0xe1,
  TOKEN_WRITE_PROTECTED: 0xe2,
  USER_ALREADY_LOGGED_IN: 0x100,
  USER_NOT_LOGGED_IN: 0x101,
  USER_PIN_NOT_INITIALIZED: 0x102,
  USER_TYPE_INVALID: 0x103,
  USER_ANOTHER_ALREADY_LOGGED_IN: 0x104,
  USER_TOO_MANY_TYPES: 0x105,
  DOMAIN_PARAMS_INVALID: 0x130,
  CURVE_NOT_SUPPORTED: 0x140,
  BUFFER_TOO_SMALL: 0x150,
  CRYPTOKI_NOT_INITIALIZED: 0x190,
  PIN_TOO_WEAK: 0x1b8,
  FUNCTION_REJECTED: 0x200,
} as const;

export type ReturnValueName = keyof typeof ReturnValue;

export function isReturnValue(error: unknown, names: readonly ReturnValueName[]): boolean {
  return error instanceof Error && 'code' in error && names.some((name) => ReturnValue[name] === error.code);
}
