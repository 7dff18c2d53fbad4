// An earlier revision of a file that was checked.
import { createHash } from 'node:crypto';
import { failure } from '../../../api/errors.ts';
import { produceFile, type Destination } from '../../io/output.ts';
import { chunks, type Watch } from '../../io/source.ts';
import { Opener } from '../../containers/located.ts';
import type { Entry } from './audit.ts';

/** The whole file is hashed as it is read, so what is written is a part of what the verdict is about. */
export async function copyRevision(
  { job, report }: Entry,
  size: number,
  destination: Destination,
  watch: Watch,
): Promise<void> {
  using source = new Opener().open(job.file);
  await produceFile(destination, async (sink) => {
    const hasher = createHash('sha256');
    let passed = 0;
    for await (const chunk of chunks(source, watch)) {
      hasher.update(chunk);
      if (passed < size) sink.append(chunk.subarray(0, size - passed));
      passed += chunk.length;
    }
    if (hasher.digest('hex') !== report.sha256) throw failure('file-changed', { path: report.path });
  });
}
