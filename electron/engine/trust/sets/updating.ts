// What the updates of all sets have in common.
import type { Progress } from '../../../api/command.ts';
import { isFailure, toFailure } from '../../../api/errors.ts';
import type { TrustSetUpdate } from '../../../api/trust-sets.ts';
import { exchange, type Route } from '../../io/network/http.ts';

export const MAX_LIST_SIZE = 64 * 1024 * 1024;

export interface UpdateOrder {
  home: string;
  /** Take the lists from here, and make no connection. */
  folder?: string;
  route: Route;
  onProgress(progress: Progress): void;
}

export interface UpdateOutcome extends Pick<TrustSetUpdate, 'failures' | 'remarks'> {
  /** Whether anything was had and accepted. */
  isUpdated: boolean;
}

export function download(url: string, route: Route): Promise<Buffer> {
  return exchange(url, { maxSize: MAX_LIST_SIZE, seconds: 300, idleSeconds: 20 }, route);
}

/** One part's failure is noted, and spares the others. */
export async function attemptPart<Result>(
  name: string,
  failures: UpdateOutcome['failures'],
  work: () => Result | Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!isFailure(error) || error.code === 'cancelled') throw error;
    failures.push({ name, error: toFailure(error) });
    return undefined;
  }
}
