// The child's side of a supervised process. It answers one call at a time, and ends with its pipe.
import type { CallTable, Reply, Request } from './process.ts';

/** `last` names the call that is made before the process ends. */
export function serve<Calls extends CallTable<Calls>>(calls: Calls, last: keyof Calls & string): void {
  function answer({ name, args }: Request): Reply {
    try {
      return { result: calls[name as keyof Calls](...(args as never[])) };
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      return { error: error.message, code: ('code' in error && Number(error.code)) || 0 };
    }
  }

  process.on('message', (request: Request) => process.send?.(answer(request)));
  process.on('disconnect', () => {
    answer({ name: last, args: [] });
    process.exit();
  });
}
