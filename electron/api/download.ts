import type { Notice } from './catalogue.ts';
import { notice } from './messages/index.ts';

/** How far a slow download has come, in bytes. */
export interface Download {
  url: string;
  received: number;
  /** Absent if the server does not tell. */
  total?: number;
  ended: boolean;
}

export function describeDownload({ url, received, total }: Download): Notice {
  const kilobytes = (bytes: number): number => Math.ceil(bytes / 1000);
  return total === undefined
    ? notice('download-progress', { url, received: kilobytes(received) })
    : notice('download-progress-of', { url, received: kilobytes(received), total: kilobytes(total) });
}
