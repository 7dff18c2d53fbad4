// All that is decided about a file before a key is needed. The check and the signing share it.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { SignFormat, SignJob } from '../../../api/commands/sign.ts';
import { failure } from '../../../api/errors.ts';
import type { KeyRef } from '../../../api/key.ts';
import { digestContent, digestNamed } from '../../crypto/digests.ts';
import type { SigningPlan } from '../../formats/signing.ts';
import { SIGNATURE_FORMS } from '../../formats/table.ts';
import { checkDestination, type Destination } from '../../io/output.ts';
import { FileSet } from '../../io/same-file.ts';
import { fleetingChunks, type FileSource } from '../../io/source.ts';
import { isPdf, type PdfDocument } from '../../pdf/document.ts';
import type { StampSite } from '../../pdf/signing/plan.ts';
import type { Context } from '../context.ts';
import { keyFilesOf } from '../keys/unlock.ts';
import { jobFor } from './file-job.ts';
import { listTargets, outputPathOf, type Target } from './targets.ts';

export type Job = SignJob & { key?: KeyRef };

export interface FilePlan extends SigningPlan {
  format: SignFormat;
  destination: Destination;
}

/** What is known of a file so far. It stays useful when a later step refuses the file. */
export interface PartialPlan {
  format?: SignFormat;
  outputPath?: string;
  document?: PdfDocument;
  site?: StampSite;
}

export class Batch {
  readonly targets: Target[];
  readonly #job: Job;
  readonly #context: Context;
  readonly #inputs: FileSet;
  readonly #outputs = new FileSet();

  constructor(job: Job, context: Context) {
    this.#job = job;
    this.#context = context;
    this.targets = listTargets(job, context);
    this.#inputs = new FileSet(this.targets.flatMap(({ path }) => path ?? []));
  }

  /** Once for each target. */
  async prepare(target: Target, source: FileSource, partial: PartialPlan = {}): Promise<FilePlan> {
    const seemsPdf = isPdf(source) || /\.pdf$/i.test(source.path);
    const job = jobFor(this.#job, target.file, seemsPdf);
    const format = job.format ?? (seemsPdf ? 'pades' : 'detached');
    const path = outputPathOf(job, this.#context, target, source.path, format);
    Object.assign(partial, { format, outputPath: path });
    await this.#checkSeen(target, source);

    const { plan } = await SIGNATURE_FORMS[format].load();
    const planned = await plan(source, job, partial);
    partial.site = planned.pdf?.plan.site;
    return { ...planned, format, destination: this.#claim(path, source) };
  }

  async #checkSeen({ file }: Target, source: FileSource): Promise<void> {
    const seen = this.#job.seen?.find((one) => one.file.handle === file.handle);
    if (!seen) return;
    const [digest] = await digestContent(
      [digestNamed('sha256')],
      fleetingChunks(source, { signal: this.#context.signal }),
    );
    if (digest?.toString('hex') !== seen.sha256) throw failure('file-changed', { path: source.path });
  }

  #claim(path: string, source: FileSource): Destination {
    const { key, image } = this.#job;
    const others = [
      ...(key ? keyFilesOf(key, this.#context) : []),
      ...(image ? [this.#context.files.pathOf(image)] : []),
    ];
    const destination = { path, replace: this.#job.replace, inputs: [source.path, ...others] };
    if (this.#inputs.has(path)) throw failure('output-is-input', { path });
    if (this.#outputs.has(path)) throw failure('sign-same-output', { path });
    // The output folder is made only when there is something to put in it.
    if (!this.#job.outDir || existsSync(dirname(path))) checkDestination(destination);
    this.#outputs.add(path);
    return destination;
  }
}
