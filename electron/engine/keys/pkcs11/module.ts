// The calls that the driver process makes into a PKCS #11 module. Each is a whole operation, so that two
// callers can share a session without interleaving an Init and its Final.
import pkcs11js from 'pkcs11js';
import { Attribute, isReturnValue, User, type AttributeName, type ReturnValueName } from './constants.ts';
import { askOnPad } from './pin-pad.ts';

export type Handle = Buffer;
export type Template = Partial<Record<AttributeName, number | boolean | string | Buffer>>;
export type Values = Partial<Record<AttributeName, Buffer>>;

export interface MechanismUse {
  mechanism: number;
  parameter?: Buffer | ({ type: number } & Record<string, number | Buffer>);
}

export interface TokenInfo {
  slot: Handle;
  label: string;
  manufacturer: string;
  model: string;
  serial: string;
  flags: number;
  pinLength: { min: number; max: number };
  mechanisms: number[];
}

export interface TokenObject extends Values {
  handle: Handle;
  /** Why it could not be read. Then it has no values. */
  fault?: string;
}

export interface KeyOperation {
  session: Handle;
  key: Handle;
  mechanism: MechanismUse;
  input: Buffer;
  /** For a key with CKA_ALWAYS_AUTHENTICATE. Empty when it is typed on the device. */
  pin?: string;
}

/** Room for the output of a 16384-bit RSA key. */
const OUTPUT_SIZE = 2048;
const NOT_THERE = ['TOKEN_NOT_PRESENT', 'TOKEN_NOT_RECOGNIZED', 'DEVICE_REMOVED', 'SLOT_ID_INVALID'] as const;
const SESSION_LOST = [...NOT_THERE, 'SESSION_CLOSED', 'SESSION_HANDLE_INVALID'] as const;
const NOT_TOLD = ['ATTRIBUTE_TYPE_INVALID', 'ATTRIBUTE_SENSITIVE'] as const;

const library = new pkcs11js.PKCS11();
let libraryPath = '';

export const calls = {
  load(path: string): void {
    library.load(path);
    libraryPath = path;
    initialise();
  },

  /** Some modules look for readers only as they start. This ends every session. */
  restart(): void {
    library.C_Finalize();
    initialise();
  },

  unload: (): void => library.C_Finalize(),

  /** A faulty card in one reader hides no other, and is reported if there is none. */
  tokens(): TokenInfo[] {
    const faults: unknown[] = [];
    const tokens = occupiedSlots().flatMap((slot) => {
      try {
        return unless(NOT_THERE, () => describeToken(slot)) ?? [];
      } catch (error) {
        faults.push(error);
        return [];
      }
    });
    if (tokens.length === 0 && faults.length > 0) throw faults[0];
    return tokens;
  },

  openSession: (slot: Handle, writable: boolean): Handle =>
    library.C_OpenSession(slot, pkcs11js.CKF_SERIAL_SESSION | (writable ? pkcs11js.CKF_RW_SESSION : 0)),

  closeSession: (session: Handle): void => library.C_CloseSession(session),

  sessionState(session: Handle): 'user' | 'public' | 'closed' {
    try {
      const { state } = library.C_GetSessionInfo(session);
      // CKS_RO_USER_FUNCTIONS and CKS_RW_USER_FUNCTIONS.
      return state === 1 || state === 3 ? 'user' : 'public';
    } catch {
      return 'closed';
    }
  },

  /** Here and below, an empty PIN is one that is typed on the device. */
  login(session: Handle, user: number, pin: string): void {
    if (pin === '' && askOnPad('login', libraryPath, session, user)) return;
    library.C_Login(session, user, pin);
  },

  logout(session: Handle): void {
    unless(['USER_NOT_LOGGED_IN'], () => library.C_Logout(session));
  },

  setPin(session: Handle, pin: string, newPin: string): void {
    if (pin === '' && askOnPad('setPin', libraryPath, session)) return;
    library.C_SetPIN(session, pin, newPin);
  },

  initPin(session: Handle, pin: string): void {
    if (pin === '' && askOnPad('initPin', libraryPath, session)) return;
    library.C_InitPIN(session, pin);
  },

  find(session: Handle, template: Template, wanted: AttributeName[]): TokenObject[] {
    const handles: Handle[] = [];
    library.C_FindObjectsInit(session, toAttributes(template));
    try {
      for (let found; (found = library.C_FindObjects(session, 64)).length > 0;) handles.push(...found);
    } finally {
      library.C_FindObjectsFinal(session);
    }
    return handles.map((handle) => readObject(session, handle, wanted));
  },

  /** One attribute at a time, because one that the object lacks fails the whole call. */
  read(session: Handle, object: Handle, wanted: AttributeName[]): Values {
    const valueOf = (name: AttributeName): Buffer | undefined =>
      unless(NOT_TOLD, () => library.C_GetAttributeValue(session, object, [{ type: Attribute[name] }]))?.[0]
        ?.value;
    return Object.fromEntries(wanted.map((name) => [name, valueOf(name)]));
  },

  create: (session: Handle, template: Template): Handle =>
    library.C_CreateObject(session, toAttributes(template)),

  destroy: (session: Handle, object: Handle): void => library.C_DestroyObject(session, object),

  generate(session: Handle, mechanism: number, publicKey: Template, privateKey: Template): void {
    library.C_GenerateKeyPair(session, { mechanism }, toAttributes(publicKey), toAttributes(privateKey));
  },

  sign({ session, key, mechanism, input, pin }: KeyOperation): Buffer {
    library.C_SignInit(session, mechanism, key);
    if (pin !== undefined) calls.login(session, User.signature, pin);
    return library.C_Sign(session, input, Buffer.alloc(OUTPUT_SIZE));
  },

  decrypt({ session, key, mechanism, input, pin }: KeyOperation): Buffer {
    library.C_DecryptInit(session, mechanism, key);
    if (pin !== undefined) calls.login(session, User.signature, pin);
    return library.C_Decrypt(session, input, Buffer.alloc(OUTPUT_SIZE));
  },

  derive: (session: Handle, mechanism: MechanismUse, key: Handle, template: Template): Handle =>
    library.C_DeriveKey(session, mechanism, key, toAttributes(template)),

  unwrap: ({ session, key, mechanism, input }: KeyOperation, template: Template): Handle =>
    library.C_UnwrapKey(session, mechanism, key, input, toAttributes(template)),

  // Streams span several calls, so each runs in a session of its own.

  startDigest: (session: Handle, mechanism: MechanismUse): void => library.C_DigestInit(session, mechanism),

  continueDigest: (session: Handle, input: Buffer): void => library.C_DigestUpdate(session, input),

  finishDigest: (session: Handle): Buffer => library.C_DigestFinal(session, Buffer.alloc(OUTPUT_SIZE)),

  startEncrypting: (session: Handle, mechanism: MechanismUse, key: Handle): void =>
    library.C_EncryptInit(session, mechanism, key),

  continueEncrypting: (session: Handle, input: Buffer): Buffer =>
    library.C_EncryptUpdate(session, input, Buffer.alloc(input.length + OUTPUT_SIZE)),

  finishEncrypting: (session: Handle): Buffer => library.C_EncryptFinal(session, Buffer.alloc(OUTPUT_SIZE)),
};

export type Calls = typeof calls;

/** Some modules want leave to lock for threads of their own. One that cannot lock does for our one thread. */
function initialise(): void {
  try {
    library.C_Initialize({ flags: pkcs11js.CKF_OS_LOCKING_OK });
  } catch (error) {
    if (!isReturnValue(error, ['CANT_LOCK'])) throw error;
    library.C_Initialize();
  }
}

/** A token may be plugged in between the call that counts them and the call that lists them. */
function occupiedSlots(): Handle[] {
  return unless(['BUFFER_TOO_SMALL'], () => library.C_GetSlotList(true)) ?? library.C_GetSlotList(true);
}

function describeToken(slot: Handle): TokenInfo {
  const info = library.C_GetTokenInfo(slot);
  const text = (padded: string): string => padded.replaceAll('\0', ' ').trim();
  return {
    slot,
    label: text(info.label),
    manufacturer: text(info.manufacturerID),
    model: text(info.model),
    serial: text(info.serialNumber),
    flags: info.flags,
    pinLength: { min: info.minPinLen, max: info.maxPinLen },
    mechanisms: library.C_GetMechanismList(slot),
  };
}

/** One object that the module cannot read must not hide the others. */
function readObject(session: Handle, handle: Handle, wanted: AttributeName[]): TokenObject {
  try {
    return { handle, ...calls.read(session, handle, wanted) };
  } catch (error) {
    if (!(error instanceof Error) || isReturnValue(error, SESSION_LOST)) throw error;
    return { handle, fault: error.message };
  }
}

function toAttributes(template: Template): pkcs11js.Template {
  return Object.entries(template)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ({ type: Attribute[name as AttributeName], value }));
}

function unless<Value>(expected: readonly ReturnValueName[], call: () => Value): Value | undefined {
  try {
    return call();
  } catch (error) {
    if (isReturnValue(error, expected)) return undefined;
    throw error;
  }
}
