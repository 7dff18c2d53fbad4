// The steps by which a new signature reaches its level. For B there are none, and nothing is loaded.
import type { SignJob } from '../../../api/commands/sign.ts';
import type { SignedData } from '../../cms/signed-data.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import type { ByteSource } from '../../io/source.ts';
import type { Context } from '../context.ts';

export interface LevelSteps {
  /** A detached or attached signature, with all that the level asks for. */
  extendMessage(message: SignedData, content: SignedContent): Promise<SignedData>;
  /** In a PDF only the time-stamp goes inside the signature, and takes up to `room` bytes. */
  stampMessage(message: SignedData): Promise<SignedData>;
  room: number;
  extendPdf(signed: ByteSource): Promise<ByteSource>;
}

const unchanged = <Value>(value: Value): Promise<Value> => Promise.resolve(value);

/** Makes no connection. Throws if the level is out of reach from the start. */
export async function prepareLevel(job: SignJob, context: Context): Promise<LevelSteps> {
  const { level = 'B' } = job;
  if (level === 'B')
    return { extendMessage: unchanged, stampMessage: unchanged, room: 0, extendPdf: unchanged };

  const { prepareExtending, TIMESTAMP_ROOM } = await import('../extend/extending.ts');
  const { extendMessage, stampSigners } = await import('../extend/cades.ts');
  const { extendPdf } = await import('../extend/pades.ts');
  const extending = prepareExtending({ ...job, level }, context);
  return {
    extendMessage: (message, content) => extendMessage(message, content, extending),
    stampMessage: (message) => stampSigners(message, extending),
    room: TIMESTAMP_ROOM,
    extendPdf:
      level === 'T'
        ? unchanged
        : (signed) => extendPdf(signed, { password: job.pdfPassword, lastOnly: true }, extending),
  };
}
