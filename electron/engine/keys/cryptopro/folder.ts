// Reads the files of a CryptoPro key container. The vendor publishes no description of them: this is the layout
// of its own test containers. Nothing here writes.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { failure, isRefusal, unlessFailed, unlessRefused } from '../../../api/errors.ts';
import { isContainerFile } from '../../../api/file-names.ts';
import { readAlgorithm, type AlgorithmIdentifier } from '../../asn1/algorithm-identifier.ts';
import { parsePrefix, type Element } from '../../asn1/element.ts';
import { context, contextPrimitive, Tag } from '../../asn1/tags.ts';
import { readGostAlgorithm } from '../../crypto/gost/points.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { KeyOid } from '../../crypto/signature-oids.ts';
import { readSmallFile } from '../../io/source.ts';
import { onFile } from '../../io/system-errors.ts';
import { readCertificate, type Certificate } from '../../pki/certificate.ts';
import type { KeyPurpose } from '../provider.ts';

export interface Container {
  name: string;
  keys: KeyDescription[];
}

export interface KeyDescription {
  algorithm: AlgorithmIdentifier;
  purpose: KeyPurpose;
  /** The first bytes of the public key, which is all that a container tells of it. */
  publicStart: Buffer;
  certificate: Certificate | undefined;
}

/** A private key times `mask`, encrypted under a key that comes from the password and `salt`. */
export interface WrappedKey {
  encrypted: Buffer;
  mask: Buffer;
  salt: Buffer;
}

const PUBLIC_START_SIZE = 8;
const MAX_FILE_SIZE = 1024 * 1024;
const SIGNATURE_OIDS: string[] = [KeyOid.gost2001, KeyOid.gost256, KeyOid.gost512];

/** Where the header keeps each part of its first and its second key. */
const KEY_TAGS = [
  { parameters: Tag.sequence, certificate: contextPrimitive(5), publicStart: contextPrimitive(10) },
  { parameters: context(4), certificate: contextPrimitive(6), publicStart: contextPrimitive(11) },
];

/** The container that `path` is, or is one of the files of. */
export function containerAt(path: string): string | undefined {
  const folder = isContainerFile(basename(path)) ? dirname(path) : path;
  const hasHeader = (): boolean => statSync(folder).isDirectory() && containerFiles(folder).has('header.key');
  return unlessFailed(() => onFile(folder, hasHeader)) ? folder : undefined;
}

/** Paths by name in lower case, because a FAT drive may show the names in either. */
export function containerFiles(folder: string): Map<string, string> {
  const names = onFile(folder, () => readdirSync(folder)).filter(isContainerFile);
  return new Map(names.map((name) => [name.toLowerCase(), join(folder, name)]));
}

export function readContainer(folder: string): Container {
  const keys = readPart(folder, 'header.key', (header) => {
    const body = header.fields().next().items();
    const described = KEY_TAGS.flatMap((tags) => describeKey(body, tags) ?? []);
    if (described.length === 0) throw failure('key-malformed');
    // The window offers the first.
    return described[0]?.purpose === 'signature' ? described : described.reverse();
  });
  const name = unlessRefused(() => readPart(folder, 'name.key', readName));
  return { name: name || basename(folder), keys };
}

/** Each key is kept twice, under different masks. One damaged copy does not hide the other. */
export function readWrappedKeys(folder: string): WrappedKey[] {
  const spare = unlessRefused(() => readCopy(folder, 'masks2.key', 'primary2.key'));
  try {
    return [...readCopy(folder, 'masks.key', 'primary.key'), ...(spare ?? [])];
  } catch (error) {
    if (spare) return spare;
    throw error;
  }
}

export function publicStartOf({ spki }: Certificate): Buffer | undefined {
  return unlessRefused(() => readPublicKey(spki).value.subarray(0, PUBLIC_START_SIZE));
}

function describeKey(body: Element[], tags: (typeof KEY_TAGS)[number]): KeyDescription | undefined {
  const field = (tag: number): Element | undefined => body.find((item) => item.tag === tag);
  const parameters = field(tags.parameters)?.items(tags.parameters);
  if (!parameters) return undefined;

  const encoded = field(tags.certificate)?.content;
  const certificate = encoded && readCertificate(encoded);
  const publicStart = field(tags.publicStart)?.content ?? (certificate && publicStartOf(certificate));
  const identifier = parameters.find(({ tag }) => tag === context(0));
  if (!identifier || publicStart?.length !== PUBLIC_START_SIZE) throw failure('key-malformed');

  const algorithm = readAlgorithm(identifier, context(0));
  // Refuses a key that is not GOST, or whose curve is unknown.
  readGostAlgorithm(algorithm);
  const purpose = SIGNATURE_OIDS.includes(algorithm.oid) ? 'signature' : 'key-exchange';
  return { algorithm, purpose, publicStart, certificate };
}

function readCopy(folder: string, masksFile: string, primaryFile: string): WrappedKey[] {
  const { mask, salt } = readPart(folder, masksFile, (masks) => {
    const fields = masks.fields();
    return { mask: fields.next().octets(), salt: fields.next().octets() };
  });
  return readPart(folder, primaryFile, (primary) => {
    const keys = primary.items().filter(({ tag }) => tag === Tag.octetString || tag === contextPrimitive(0));
    if (keys.length === 0) throw failure('key-malformed');
    return keys.map(({ content }) => ({ encrypted: content, mask, salt }));
  });
}

/** The type is IA5String, but the bytes are those of the system that made the container. */
function readName(file: Element): string {
  const { content } = file.fields().next();
  const text = content.toString();
  return text.includes('\ufffd') ? new TextDecoder('windows-1251').decode(content) : text;
}

function readPart<Part>(folder: string, file: string, read: (element: Element) => Part): Part {
  const path = containerFiles(folder).get(file);
  if (!path) throw failure('cryptopro-incomplete', { path: folder, file });
  try {
    // A file that was copied from a token is padded.
    return read(parsePrefix(readSmallFile(path, MAX_FILE_SIZE)));
  } catch (error) {
    throw isRefusal(error) ? failure('cryptopro-layout', { path: folder, file }).because(error) : error;
  }
}
