// The one table of signature formats. Verifying, the archive, extracting, extending and signing all go through it.
import type { SignFormat } from '../../api/commands/sign.ts';
import type { ByteSource } from '../io/source.ts';
import type { SignedFile } from './format.ts';
import type { SigningPlanner } from './signing.ts';

/** How much of a file `mayBe` sees. Junk may stand before a PDF's header. */
const START_SIZE = 2048;

interface Format {
  /** A quick look at the start of a file, as Latin-1, so that most formats' code is never loaded. */
  mayBe(start: string): boolean;
  /** `open` gives `undefined` for a file of another kind. */
  load(): Promise<{ open(file: ByteSource): SignedFile | undefined | Promise<SignedFile | undefined> }>;
}

export interface SignatureForm {
  resultName(name: string): string;
  load(): Promise<{ plan: SigningPlanner }>;
}

const isPackage = (start: string): boolean => start.startsWith('PK');

/**
 * In order. A binary message may carry a PDF near its start. But what a viewer would open as a PDF is never
 * taken for the mail or the PEM text that may be hidden in it, since that would vouch for the wrong thing.
 */
const FORMATS: Format[] = [
  {
    mayBe: (start) => start.startsWith('0'),
    load: async () => ({ open: (await import('./cms/file.ts')).openBinary }),
  },
  { mayBe: (start) => start.includes('%PDF-'), load: () => import('./pdf/file.ts') },
  { mayBe: isPackage, load: () => import('./office/ooxml.ts') },
  { mayBe: isPackage, load: () => import('./office/odf.ts') },
  { mayBe: isPackage, load: () => import('./asic/file.ts') },
  { mayBe: isPackage, load: () => import('./unchecked/jar.ts') },
  {
    mayBe: (start) => start.startsWith('\xd0\xcf\x11\xe0'),
    load: () => import('./unchecked/compound-file.ts'),
  },
  { mayBe: (start) => /^[\s\0\xbb\xbf\xef\xfe\xff]*</.test(start), load: () => import('./xml/file.ts') },
  { mayBe: (start) => start.includes(':'), load: () => import('./smime/file.ts') },
  { mayBe: () => true, load: () => import('./cms/file.ts') },
  { mayBe: (start) => start.includes('-----BEGIN PGP '), load: () => import('./unchecked/openpgp.ts') },
];

/** The forms in which Pechat signs. */
export const SIGNATURE_FORMS: Record<SignFormat, SignatureForm> = {
  pades: {
    resultName: (name) => `${name.replace(/\.pdf$/i, '')}.signed.pdf`,
    load: () => import('./pdf/sign.ts'),
  },
  detached: { resultName: (name) => `${name}.sig`, load: () => import('./cms/sign.ts') },
  attached: { resultName: (name) => `${name}.p7m`, load: () => import('./cms/sign.ts') },
  smime: { resultName: (name) => `${name}.signed.eml`, load: () => import('./smime/sign.ts') },
};

const loaded = new Map<Format, Awaited<ReturnType<Format['load']>>>();

/** Goes by content alone. Gives `undefined` for a file of no format that can hold a signature. */
export async function openSigned(file: ByteSource): Promise<SignedFile | undefined> {
  const start = file.read(0, START_SIZE).toString('latin1');
  for (const format of FORMATS.filter(({ mayBe }) => mayBe(start))) {
    if (!loaded.has(format)) loaded.set(format, await format.load());
    const opened = await loaded.get(format)?.open(file);
    if (opened) return opened;
  }
  return undefined;
}
