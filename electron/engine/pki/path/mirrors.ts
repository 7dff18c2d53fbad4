// Asks several addresses for the same thing, without waiting out each in turn or loading it from all at once.
import type { Attempt } from './context.ts';

export interface Mirror<Answer> {
  url: string;
  fetch(attempt: Attempt): Promise<Answer>;
}

export type Reply<Answer> = { mirror: Mirror<Answer> } & ({ answer: Answer } | { error: unknown });

/**
 * Gives the replies as they come. The next address is asked when one has stalled, or its reply was not enough.
 * Those still under way are given up when the caller stops.
 */
export async function* askMirrors<Answer>(mirrors: Mirror<Answer>[]): AsyncGenerator<Reply<Answer>> {
  const waiting = [...mirrors];
  const pending = new Map<Mirror<Answer>, Promise<Reply<Answer>>>();
  const interest = new AbortController();
  try {
    while (waiting.length > 0 || pending.size > 0) {
      const stall = Promise.withResolvers<undefined>();
      const next = waiting.shift();
      if (next)
        pending.set(next, ask(next, { signal: interest.signal, onStall: () => stall.resolve(undefined) }));
      const reply = await Promise.race([...pending.values(), stall.promise]);
      if (!reply) continue;
      pending.delete(reply.mirror);
      yield reply;
    }
  } finally {
    if (pending.size > 0) interest.abort();
  }
}

function ask<Answer>(mirror: Mirror<Answer>, attempt: Attempt): Promise<Reply<Answer>> {
  return mirror.fetch(attempt).then(
    (answer) => ({ mirror, answer }),
    (error: unknown) => ({ mirror, error }),
  );
}
