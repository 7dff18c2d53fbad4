// An output intent tells a viewer what a page's colours mean (ISO 32000-2 §14.11.5). EU DSS adds one as it signs.
import type { Revision } from '../revision.ts';
import type { Value } from '../syntax/objects.ts';

/** The colorants of IEC 61966-2.1, adapted to D50 as ICC.1 stores them. */
const COLORANTS = {
  r: [0.436, 0.222, 0.014],
  g: [0.385, 0.717, 0.097],
  b: [0.143, 0.061, 0.714],
};
const TOLERANCE = 0.02;
/** These tables would take the place of the colorants and curves, and can turn any colour into any other. */
const LOOK_UP_TABLES = /^(A2B|B2A|D2B|B2D)/;
const HEADER_SIZE = 128;

/** Whether its profile is sRGB, which is what viewers assume without one. Any other could make black text white. */
export function isSrgbIntent(revision: Revision, intent: Value): boolean {
  const stream = revision.stream(revision.dictionary(intent)?.get('DestOutputProfile'));
  if (!stream) return false;
  const profile = revision.data(stream);
  const tags = readTags(profile);
  if (!tags || revision.file.isOddlyPacked(stream) || profile.toString('latin1', 16, 24) !== 'RGB XYZ ')
    return false;
  return Object.entries(COLORANTS).every(([light, expected]) => {
    const [colorant, curve] = [tags.get(`${light}XYZ`), tags.get(`${light}TRC`)];
    const isNear = (value: number, index: number): boolean =>
      colorant?.length === 20 && Math.abs(fixedAt(colorant, 8 + 4 * index) - value) < TOLERANCE;
    return expected.every(isNear) && curve !== undefined && isSrgbCurve(curve);
  });
}

function readTags(profile: Buffer): Map<string, Buffer> | undefined {
  const count = profile.length > HEADER_SIZE + 4 ? profile.readUInt32BE(HEADER_SIZE) : Infinity;
  if (count > 100 || profile.length < HEADER_SIZE + 4 + 12 * count) return undefined;
  const tags = new Map<string, Buffer>();
  for (let at = HEADER_SIZE + 4; tags.size < count; at += 12) {
    const [name, start] = [profile.toString('latin1', at, at + 4), profile.readUInt32BE(at + 4)];
    if (tags.has(name) || LOOK_UP_TABLES.test(name)) return undefined;
    tags.set(name, profile.subarray(start, start + profile.readUInt32BE(at + 8)));
  }
  return tags;
}

function fixedAt(bytes: Buffer, offset: number): number {
  return bytes.readInt32BE(offset) / 65536;
}

/** ICC.1 §10.6 and §10.18: a table, a gamma, or the parameters of sRGB's own formula. */
function isSrgbCurve(curve: Buffer): boolean {
  const type = curve.toString('latin1', 0, 4);
  if (type === 'para' && curve.length >= 32 && curve.readUInt16BE(8) === 3) {
    const parameters = [2.4, 0.948, 0.052, 0.077, 0.04];
    return parameters.every((value, index) => Math.abs(fixedAt(curve, 12 + 4 * index) - value) < TOLERANCE);
  }
  const count = type === 'curv' && curve.length >= 14 ? curve.readUInt32BE(8) : 0;
  if (count === 1) return Math.abs(curve.readUInt16BE(12) / 256 - 2.2) < 0.1;
  if (count === 0 || curve.length < 12 + 2 * count) return false;
  for (let index = 0; index < count; index++) {
    const expected = (index / (count - 1)) ** 2.2;
    if (Math.abs(curve.readUInt16BE(12 + 2 * index) / 65535 - expected) > TOLERANCE) return false;
  }
  return true;
}
