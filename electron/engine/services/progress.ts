// Telling a caller how far a long read has come.
import type { Progress } from '../../api/command.ts';
import type { Watch } from '../io/source.ts';
import type { Context } from './context.ts';

/** Bytes between two reports. */
const STEP = 8 * 1024 * 1024;

export type Emit = (progress: Progress) => void;

/** `total` is an estimate: how many passes the work takes is not always known beforehand. */
export function watchProgress(total: number, { signal }: Context, emit: Emit): Watch {
  let [read, reported] = [0, 0];
  return {
    signal,
    onBytes(count) {
      read += count;
      if (read - reported < STEP) return;
      reported = read;
      emit({ done: Math.min(read, total), total });
    },
  };
}
