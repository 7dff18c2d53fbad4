import { describeDownload } from '../api/download.ts';
import { watchDownloads } from '../engine/io/network/downloads.ts';
import { printable, type Terminal } from './terminal.ts';

/** Between two lines in a log. */
const LOG_INTERVAL_MS = 10_000;
const ERASE_LINE = '\r\u001b[K';

/** Tells of slow downloads on standard error: in one line that changes on a terminal, and now and then in a log. */
export function showDownloads(terminal: Terminal): void {
  let dueAt = 0;
  watchDownloads((download) => {
    const line = download.ended ? '' : terminal.translate(describeDownload(download));
    if (process.stderr.isTTY) {
      // A line that wraps could not be erased.
      process.stderr.write(ERASE_LINE + printable(line).slice(0, process.stderr.columns - 1));
    } else if (line && performance.now() >= dueAt) {
      dueAt = performance.now() + LOG_INTERVAL_MS;
      terminal.inform([line]);
    }
  });
}
