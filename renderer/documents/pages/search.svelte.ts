// Finding text in a PDF: in any letter case, with е and ё alike, and whatever the spacing.
import type { TextContent } from 'pdfjs-dist/types/src/display/api.d.ts';
import type { Pdf } from './pdf.svelte.ts';

export interface Match {
  page: number;
  /** Which of its page's matches this is. */
  index: number;
}

/** An offset in one of the page's pieces of text. */
export type Place = [piece: number, offset: number];

export class Search {
  query = $state('');
  matches = $state.raw<Match[]>([]);
  position = $state(0);
  searching = $state(false);
  readonly current: Match | undefined = $derived(this.matches[this.position]);
  readonly #pdf: Pdf;
  readonly #pages: string[][] = [];
  #lastRun = 0;

  constructor(pdf: Pdf) {
    this.#pdf = pdf;
  }

  async find(query: string): Promise<void> {
    const run = ++this.#lastRun;
    this.query = query;
    this.matches = [];
    this.position = 0;
    this.searching = query.trim() !== '';
    for (let page = 1; this.searching && page <= this.#pdf.count; page++) {
      const pieces = (this.#pages[page] ??= await this.#pdf.text(page).then(piecesOf, () => []));
      if (run !== this.#lastRun) return;
      const found = findIn(pieces, query).map((_, index) => ({ page, index }));
      if (found.length > 0) this.matches = [...this.matches, ...found];
    }
    this.searching = false;
  }

  step(by: 1 | -1): void {
    const { length } = this.matches;
    if (length > 0) this.position = (this.position + by + length) % length;
  }
}

function piecesOf({ items }: TextContent): string[] {
  return items.flatMap((item) => ('str' in item ? [item.str] : []));
}

/** Gives the first and the last character of each match. */
export function findIn(pieces: string[], query: string): [Place, Place][] {
  const places: Place[] = [];
  let text = '';
  pieces.forEach((piece, index) => {
    for (let offset = 0; offset < piece.length; offset++) {
      const folded = fold(piece.charAt(offset));
      text += folded;
      while (places.length < text.length) places.push([index, offset]);
    }
  });

  const wanted = fold(query);
  const found: [Place, Place][] = [];
  for (let at = wanted ? text.indexOf(wanted) : -1; at >= 0; at = text.indexOf(wanted, at + wanted.length)) {
    found.push([places[at], places[at + wanted.length - 1]] as [Place, Place]);
  }
  return found;
}

/** A PDF keeps positions, not spaces, so spaces count for nothing. */
function fold(text: string): string {
  return text.toLowerCase().replaceAll('ё', 'е').replace(/\s/g, '');
}
