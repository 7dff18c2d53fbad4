import { expect, test } from 'vitest';
import { MAX_PAGE_SIZE } from '../../../electron/api/commands/archive.ts';
import { readRange } from '../../../electron/api/paging.ts';

test.each([
  [0, {}],
  [1000, {}],
  [2501, {}],
  [2501, { offset: 999, end: 2001 }],
  [2501, { offset: 2400, end: 9000 }],
])('a list of %i is read in pages that the engine allows: %o', async (total, range) => {
  const list = Array.from({ length: total }, (_, index) => index);
  const fetch = async ({ offset, limit }) => {
    expect(limit).toBeLessThanOrEqual(MAX_PAGE_SIZE);
    return { total, page: list.slice(offset, offset + limit) };
  };
  const [, items] = await readRange(fetch, ({ page }) => page, range);
  expect(items).toEqual(list.slice(range.offset, range.end));
});
