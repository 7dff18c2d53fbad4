// Reading more of a list than one call returns.
import { MAX_PAGE_SIZE } from './commands/archive.ts';

export type FetchPage<Result> = (page: { offset: number; limit: number }) => Promise<Result>;

/** Gives the first page's result, and the items from `offset` up to `end`. */
export async function readRange<Result extends { total: number }, Item>(
  fetch: FetchPage<Result>,
  itemsOf: (result: Result) => Item[],
  { offset = 0, end = Infinity } = {},
): Promise<[Result, Item[]]> {
  const fetchFrom = (start: number): Promise<Result> =>
    fetch({ offset: start, limit: Math.min(MAX_PAGE_SIZE, end - start) });
  const first = await fetchFrom(offset);
  const items = [...itemsOf(first)];
  for (let start = offset + MAX_PAGE_SIZE; start < Math.min(end, first.total); start += MAX_PAGE_SIZE)
    items.push(...itemsOf(await fetchFrom(start)));
  return [first, items];
}
