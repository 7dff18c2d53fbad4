// RC2-CBC (RFC 2268), which old mail and Windows key files use and Node no longer offers. Decryption only.
import { failure } from '../../../api/errors.ts';
import * as der from '../../asn1/der.ts';
import { malformed } from '../../asn1/header.ts';
import { Tag } from '../../asn1/tags.ts';
import { xor } from '../bytes.ts';
import { NO_BYTES, sized, type CipherSetup, type ContentCipher, type Decryptor } from './content-cipher.ts';

const PITABLE = Buffer.from(
  'd978f9c419ddb5ed28e9fd794aa0d89dc67e37832b76538e624c6488448bfba2' +
    '179a59f587b34f1361456d8d09817d32bd8f40eb86b77b0bf09521225c6b4e82' +
    '54d66593ce60b21c7356c014a78cf1dc1275ca1f3bbee4d1423dd430a33cb626' +
    '6fbf0eda4669075727f21d9bbc944303f811c7f690ef3ee706c3d52fc8661ed7' +
    '08e8eade8052eef784aa72ac354d6a2a961ad2715a1549744b9fd05e0418a4ec' +
    'c2e0416e0f51cbcc2491af50a1f47039997c3a8523b8b47afc02365b25559731' +
    '2d5dfa98e38a92ae05df2910676cbac9d300e6cfe19ea82c6316013f58e289a9' +
    '0d38341bab33ffb0bb480c5fb9b1cd2ec5f3db47e5a59c770aa62068fe7fc1ad',
  'hex',
);

/** §6: how the parameters write an effective key size below 256 bits. */
const BITS_BY_VERSION = new Map([
  [160, 40],
  [52, 56],
  [120, 64],
  [58, 128],
]);
const ROTATIONS = [1, 2, 3, 5];

export const RC2: ContentCipher = {
  name: 'rc2-cbc',
  title: 'RC2-CBC',
  oid: '1.2.840.113549.3.2',
  keySize: 16,
  strength: 'broken',
  integrity: 'none',
  fresh: refuse,
  read(parameters) {
    // §6: the parameters may be the IV alone.
    const fields = parameters.tag === Tag.sequence ? parameters.fields() : undefined;
    const written = fields?.optional(Tag.integer)?.integer();
    // Some programs write 160, the version for 40 bits, without its sign octet.
    const version = written === undefined ? undefined : Number(written < 0n ? written + 256n : written);
    const bits = version === undefined ? 32 : version >= 256 ? version : BITS_BY_VERSION.get(version);
    if (!bits || bits > 1024) throw malformed('an unknown RC2 key size');
    return {
      ...setUpRc2(bits, sized((fields?.next() ?? parameters).octets(), 8)),
      parameters: parameters.bytes,
    };
  },
};

export function setUpRc2(bits: number, iv: Buffer): CipherSetup {
  return {
    cipher: RC2,
    parameters: der.octets(iv),
    keySize: Math.ceil(bits / 8),
    blockSize: 8,
    tagSize: 0,
    encryptor: refuse,
    decryptor: (key) => decryptor(expandKey(key, bits), iv),
  };
}

function refuse(): never {
  throw failure('cipher-read-only', { cipher: RC2.title });
}

function decryptor(schedule: Buffer, iv: Buffer): Decryptor {
  /** The block before, then the ciphertext held back because it may be the last, with the padding. */
  let held = iv;
  function decryptBlocks(size: number): Buffer {
    const blocks = Buffer.from(held.subarray(8, 8 + size));
    for (let start = 0; start < size; start += 8) decryptBlock(schedule, blocks.subarray(start, start + 8));
    const plain = xor(blocks, held);
    held = held.subarray(size);
    return plain;
  }
  return {
    update(bytes) {
      held = Buffer.concat([held, bytes]);
      return held.length > 16 ? decryptBlocks(8 * Math.ceil((held.length - 16) / 8)) : NO_BYTES;
    },
    final() {
      if (held.length !== 16) return undefined;
      const last = decryptBlocks(8);
      const padding = last.readUInt8(7);
      const isPadded =
        padding >= 1 && padding <= 8 && last.subarray(-padding).every((byte) => byte === padding);
      return isPadded ? last.subarray(0, -padding) : undefined;
    },
  };
}

/** §2. */
function expandKey(key: Buffer, bits: number): Buffer {
  const schedule = Buffer.concat([key], 128);
  const at = (index: number): number => schedule.readUInt8(index);
  const size = Math.ceil(bits / 8);
  for (let i = key.length; i < 128; i++)
    schedule[i] = PITABLE.readUInt8((at(i - 1) + at(i - key.length)) & 255);
  schedule[128 - size] = PITABLE.readUInt8(at(128 - size) & (255 >> (8 * size - bits)));
  for (let i = 127 - size; i >= 0; i--) schedule[i] = PITABLE.readUInt8(at(i + 1) ^ at(i + size));
  return schedule;
}

/** §4, in place. */
function decryptBlock(schedule: Buffer, block: Buffer): void {
  const word = (index: number): number => block.readUInt16LE(2 * (index & 3));
  const set = (index: number, value: number): number => block.writeUInt16LE(value & 0xffff, 2 * index);
  for (let round = 15; round >= 0; round--) {
    for (let i = 3; i >= 0; i--) {
      const rotation = ROTATIONS[i] ?? 0;
      const rotated = (word(i) >> rotation) | (word(i) << (16 - rotation));
      const chosen = (word(i - 1) & word(i - 2)) | (~word(i - 1) & word(i - 3));
      set(i, rotated - schedule.readUInt16LE(2 * (4 * round + i)) - chosen);
    }
    if (round !== 11 && round !== 5) continue;
    for (let i = 3; i >= 0; i--) set(i, word(i) - schedule.readUInt16LE(2 * (word(i - 1) & 63)));
  }
}
