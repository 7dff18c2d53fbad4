// News of slow downloads. They happen deep inside a validation, so whoever shows them listens here.
import type { Download } from '../../../api/download.ts';

/** A download that ends sooner is not worth a word. */
const QUIET_MS = 2000;
const INTERVAL_MS = 1000;

const listeners = new Set<(download: Download) => void>();

/** Hears this thread's downloads, until the function that it gives is called. */
export function watchDownloads(listener: (download: Download) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export interface DownloadMeter extends Disposable {
  advance(received: number): void;
}

export function meterDownload(url: string, total: number | undefined): DownloadMeter {
  let dueAt = performance.now() + QUIET_MS;
  let told: Download | undefined;
  const tell = (download: Download): void => listeners.forEach((listener) => listener(download));
  return {
    advance(received) {
      if (performance.now() < dueAt) return;
      dueAt = performance.now() + INTERVAL_MS;
      told = { url, received, total, ended: false };
      tell(told);
    },
    [Symbol.dispose]: () => told && tell({ ...told, ended: true }),
  };
}
