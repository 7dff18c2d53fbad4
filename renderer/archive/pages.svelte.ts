// A long list that is fetched a page at a time, as its rows come into view.
import type { Failure } from '../../electron/api/errors.ts';
import type { FetchPage } from '../../electron/api/paging.ts';
import { noteError } from '../common/recent-errors.ts';

const PAGE_SIZE = 50;
/** Far pages are dropped beyond this, so that scrolling through a million rows takes no more memory. */
const MOST_PAGES = 30;

export class Pages<Result extends { total: number }, Row> {
  /** The latest answer, for its total and whatever else it has. */
  result = $state.raw<Result>();
  error = $state.raw<Failure>();
  #pages = $state.raw<Record<number, Row[]>>({});
  readonly #rowsOf: (result: Result) => Row[];
  #fetch: FetchPage<Result> | undefined;
  #range = { first: 0, end: 0 };
  #isStale = false;
  #isLoading = false;

  constructor(rowsOf: (result: Result) => Row[]) {
    this.#rowsOf = rowsOf;
  }

  get total(): number {
    return this.result?.total ?? 0;
  }

  readonly rowAt = (index: number): Row | undefined =>
    this.#pages[Math.floor(index / PAGE_SIZE)]?.[index % PAGE_SIZE];

  /** The old rows stay until the new ones come, so typing does not make the table blink. */
  reload(fetch: FetchPage<Result>): void {
    this.#fetch = fetch;
    this.#isStale = true;
    queueMicrotask(() => void this.#load());
  }

  readonly showRange = (first: number, end: number): void => {
    this.#range = { first, end };
    queueMicrotask(() => void this.#load());
  };

  /** One request at a time: what was typed or scrolled past meanwhile is never asked for. */
  async #load(): Promise<void> {
    if (this.#isLoading) return;
    this.#isLoading = true;
    try {
      for (let page; this.#fetch && (page = this.#nextPage()) !== undefined;) {
        const isFresh = this.#isStale;
        this.#isStale = false;
        const result = await this.#fetch({ offset: page * PAGE_SIZE, limit: PAGE_SIZE });
        const near = Object.entries(this.#pages).filter(
          ([number]) => Math.abs(Number(number) - page) < MOST_PAGES / 2,
        );
        this.#pages = { ...Object.fromEntries(isFresh ? [] : near), [page]: this.#rowsOf(result) };
        this.result = result;
        this.error = undefined;
      }
    } catch (error) {
      this.error = noteError(error);
    } finally {
      this.#isLoading = false;
    }
    // What was asked for while a request failed has not been tried yet.
    if (this.#isStale) await this.#load();
  }

  #nextPage(): number | undefined {
    const wanted = [this.#range.first, Math.max(0, this.#range.end - 1)].map((index) =>
      Math.floor(index / PAGE_SIZE),
    );
    return this.#isStale
      ? wanted[0]
      : wanted.find((page) => !this.#pages[page] && page * PAGE_SIZE < this.total);
  }
}
