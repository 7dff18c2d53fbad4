// Octet strings as numbers and as bit strings. BE and LE name the byte order.
import { timingSafeEqual } from 'node:crypto';

export function fromBE(bytes: Buffer): bigint {
  return bytes.length === 0 ? 0n : BigInt(`0x${bytes.toString('hex')}`);
}

export function fromLE(bytes: Buffer): bigint {
  return fromBE(reversed(bytes));
}

export function toBE(value: bigint, size: number): Buffer {
  const hex = value.toString(16).padStart(size * 2, '0');
  if (value < 0n || hex.length > size * 2) throw new RangeError(`A number does not fit ${size} bytes`);
  return Buffer.from(hex, 'hex');
}

export function toLE(value: bigint, size: number): Buffer {
  return toBE(value, size).reverse();
}

export function bitLength(value: bigint): number {
  return value.toString(2).length;
}

function reversed(bytes: Buffer): Buffer {
  return Buffer.from(bytes).reverse();
}

/** As long as `left`. */
export function xor(left: Buffer, right: Buffer): Buffer {
  const result = Buffer.allocUnsafe(left.length);
  for (let index = 0; index < left.length; index++) result[index] = (left[index] ?? 0) ^ (right[index] ?? 0);
  return result;
}

/** For MACs and other secrets: the time taken does not tell where they differ. */
export function sameSecret(left: Buffer, right: Buffer): boolean {
  return left.length === right.length && timingSafeEqual(left, right);
}
