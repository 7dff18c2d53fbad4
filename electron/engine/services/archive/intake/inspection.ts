// All that is learnt of an implementation from its bytes: hashes, form, lineage and the report.
import { createHash } from 'node:crypto';
import { unlessRefused } from '../../../../api/errors.ts';
import type { Form, ServiceAttributes } from '../../../../api/record.ts';
import type { NewReport } from '../../../archive/implementations.ts';
import { digestContent, digestNamed } from '../../../crypto/digests.ts';
import type { NamedSource } from '../../../formats/format.ts';
import { fleetingChunks, sliceSource, type ByteSource, type Watch } from '../../../io/source.ts';
import { revisionsOnlySignedSince } from '../../../pdf/changes/analysis.ts';
import { isPdf, openPdf } from '../../../pdf/document.ts';
import { makeReport, type Verifying } from '../reports.ts';
import type { OfferedFile } from './bundles.ts';
import { layersOf, type Layers } from './layers.ts';
import { mediaTypeOf } from './media-type.ts';

export type Files = [OfferedFile, ...OfferedFile[]];

export type HashedFile = OfferedFile & Pick<ServiceAttributes, 'sha256' | 'streebog256' | 'mediaType'>;

export interface Inspection {
  form: Form;
  files: HashedFile[];
  /** The document itself, under any attached signatures. */
  core: NamedSource;
  lineage: string[];
  report: NewReport;
}

export async function inspectFiles(offered: Files, verifying: Verifying): Promise<Inspection> {
  const [main, ...detached] = offered;
  const files: HashedFile[] = [];
  for (const file of offered) files.push(await measure(file, verifying.watch));
  const report = await makeReport(offered, verifying);
  const layers = await layersOf(main);
  const { core } = layers;

  const lineage = files.slice(0, 1).map(({ sha256 }) => sha256);
  for (const { source } of layers.inner)
    lineage.push(...(await hashPrefixes(source, [source.size], verifying.watch)));
  const revisionEnds = earlierRevisionEnds(core.source, verifying.password);
  const revisionHashes = await hashPrefixes(core.source, revisionEnds, verifying.watch);
  lineage.push(...revisionHashes.toReversed());

  const form = detached.length > 0 ? 'detached' : formOf(layers, report);
  return { form, files, core, lineage: [...new Set(lineage)], report };
}

function formOf({ inner, isEncrypted }: Layers, { report }: NewReport): Form {
  if (isEncrypted && inner.length === 0) return 'encrypted';
  return report.signatures.length > 0 ? 'signed' : 'plain';
}

async function measure(file: OfferedFile, watch: Watch): Promise<HashedFile> {
  const digests = await digestContent(
    ['sha256', 'streebog256'].map(digestNamed),
    fleetingChunks(file.source, watch),
  );
  const [sha256 = '', streebog256 = ''] = digests.map((digest) => digest.toString('hex'));
  return { ...file, sha256, streebog256, mediaType: await mediaTypeOf(file) };
}

/**
 * Where a PDF's earlier selves end, ascending. Two forms filled in from one blank share its bytes and are
 * still two documents, so only revisions count that were followed by nothing but signing. The line end
 * after %%EOF is left out, because a signer may have added it.
 */
function earlierRevisionEnds(source: ByteSource, password: string | undefined): number[] {
  if (!isPdf(source)) return [];
  const sizes = unlessRefused(() => revisionsOnlySignedSince(openPdf(source, { password }))) ?? [];
  return sizes.toReversed().map((size) => {
    const tail = source.read(Math.max(0, size - 16), Math.min(16, size)).toString('latin1');
    return size - (tail.length - tail.replace(/(?<![\s\0])[\s\0]+$/, '').length);
  });
}

/** In one pass. */
async function hashPrefixes(source: ByteSource, ends: number[], { signal }: Watch): Promise<string[]> {
  const hasher = createHash('sha256');
  const hashes: string[] = [];
  for (const [index, end] of ends.entries()) {
    for await (const chunk of fleetingChunks(sliceSource(source, ends[index - 1] ?? 0, end), { signal }))
      hasher.update(chunk);
    hashes.push(hasher.copy().digest('hex'));
  }
  return hashes;
}
