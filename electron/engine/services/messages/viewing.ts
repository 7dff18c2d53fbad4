// Opens a message for the window, which then reads what is inside from the engine and not from a file.
import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import type { Held, Letter, Opened, SignedLayer, UnwrapInput } from '../../../api/commands/messages.ts';
import { failure, ignoreRefusal } from '../../../api/errors.ts';
import { isRecipient } from '../../cms/enveloped/decrypt.ts';
import type { Envelope } from '../../cms/enveloped/envelope.ts';
import { bufferSource, openFile, type ByteSource, type FileSource } from '../../io/source.ts';
import { isLetter, readHeading, readLetter } from '../../smime/letter.ts';
import type { Context, Resource } from '../context.ts';
import { survey } from '../../keys/providers.ts';
import { watchProgress, type Emit } from '../progress.ts';
import { openSigned } from '../../formats/table.ts';
import type { SignedFile } from '../../formats/format.ts';
import { partsOf } from './parts.ts';
import { unwrap, checkLayer, withoutMime, type UnwrappedDocument, type Unwrapping } from './unwrapping.ts';
import { unlike } from '../../formats/names.ts';

/** Beyond this many, the oldest is forgotten: a window that was reloaded never closes its own. */
const MAX_VIEWS = 8;

interface View {
  file: FileSource;
  /** The document and its attachments, by id. */
  parts: Map<string, ByteSource>;
  isDecrypted: boolean;
  resources: DisposableStack;
}

const VIEWS: Resource<Set<View>> = {
  open: () => new Set(),
  close: (views) => views.forEach(({ resources }) => resources.dispose()),
};

export async function openView(input: UnwrapInput, context: Context, emit: Emit): Promise<Opened | null> {
  using resources = new DisposableStack();
  const file = resources.use(openFile(context.files.pathOf(input.file)));
  const unwrapping = { input, context, resources, watch: watchProgress(2 * file.size, context, emit) };
  const unwrapped = await unwrap(file, basename(file.path), Infinity, unwrapping);
  if (unwrapped.locked)
    return { layers: unwrapped.layers, locked: await describeLock(unwrapped.locked, context) };

  const parts = new Map<string, ByteSource>();
  function hold(source: ByteSource, name: string): Held {
    const id = randomUUID();
    parts.set(id, source);
    return { id, name, size: source.size };
  }
  const { content, name } = withoutMime(unwrapped);
  const inner = await openSigned(content).catch(ignoreRefusal);
  if (unwrapped.layers.length === 0 && !inner?.documents) return null;
  const letter = content === unwrapped.content ? await letterOf(unwrapped, hold) : undefined;
  const own = inner && (await ownSignatures(inner, unwrapping));
  const layers = own ? [...unwrapped.layers, own] : unwrapped.layers;
  const madeOf = own && (await partsOf(inner, own, unwrapping, hold).catch(ignoreRefusal));
  if (unwrapped.layers.length === 0 && !madeOf) return null;
  const document = hold(content, unlike(basename(file.path), name, 'extracted'));
  file.assertUnchanged();

  const views = context.use(VIEWS);
  views.add({
    file,
    parts,
    isDecrypted: layers.some(({ kind }) => kind === 'encrypted'),
    resources: resources.move(),
  });
  for (const old of [...views].slice(0, -MAX_VIEWS)) forget(old, context);
  return { layers, document, letter, parts: madeOf };
}

export function heldPart(id: string, context: Context): View & { source: ByteSource } {
  for (const view of context.use(VIEWS)) {
    const source = view.parts.get(id);
    if (source) return { ...view, source };
  }
  throw failure('handle-invalid');
}

export function closeView(id: string, context: Context): void {
  for (const view of context.use(VIEWS)) if (view.parts.has(id)) forget(view, context);
}

function forget(view: View, context: Context): void {
  context.use(VIEWS).delete(view);
  view.resources.dispose();
}

async function describeLock(envelope: Envelope, context: Context): Promise<Opened['locked']> {
  const keys = (await survey({}, context)).flatMap((place) => place.keys);
  const own = keys.flatMap(({ certificates }) => certificates).filter((one) => isRecipient(envelope, one));
  return { recipients: envelope.recipients.length, own: own.map(({ fingerprint }) => fingerprint) };
}

async function letterOf(
  { mail, content }: UnwrappedDocument,
  hold: (source: ByteSource, name: string) => Held,
): Promise<Letter | undefined> {
  if (!mail || !isLetter(content)) return undefined;
  const { text, attachments } = await readLetter(content);
  const held = attachments.map(({ name, bytes }, index) =>
    hold(bufferSource(bytes), name ?? `part-${index + 1}`),
  );
  return { ...readHeading(mail), text, attachments: held };
}

/** A document inside a message may be signed itself. */
async function ownSignatures(file: SignedFile, unwrapping: Unwrapping): Promise<SignedLayer | undefined> {
  // A message that holds nothing is a detached signature, whose document is not here.
  if (file.unwrap) return undefined;
  // The viewer asks for the password, or tells of the damage.
  const layer = await checkLayer(file, unwrapping).catch(ignoreRefusal);
  return layer?.signatures.length ? layer : undefined;
}
