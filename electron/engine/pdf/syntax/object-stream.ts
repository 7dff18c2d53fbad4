// Objects packed in a stream (ISO 32000-2 §7.5.7). Each is parsed when it is first asked for.
import { damaged, type Value } from './objects.ts';
import { Parser, type Meter } from './parser.ts';
import { unlessDamaged } from './scan.ts';
import { checkObjectCount, MAX_NUMBER } from './xref.ts';

export class ObjectStream {
  /** The numbers of its objects, in order. */
  readonly numbers: number[] = [];
  readonly #offsets: number[] = [];
  readonly #values = new Map<number, Value>();
  readonly #irregular = new Set<number>();
  readonly #parser: Parser;
  readonly #hasRegularHeader: boolean;
  #isRegular: boolean | undefined;

  constructor(data: Buffer, count: number, first: number, meter: Meter) {
    checkObjectCount(count);
    this.#parser = new Parser(data, { meter });
    meter(count * 2);
    while (this.numbers.length < count) {
      const number = this.#parser.integer();
      const offset = this.#parser.integer();
      if (number === undefined || offset === undefined) throw damaged('an object stream is malformed');
      this.numbers.push(number);
      this.#offsets.push(first + offset);
    }
    this.#hasRegularHeader =
      this.#parser.position <= first && this.numbers.every((number) => number <= MAX_NUMBER);
  }

  valueOf(number: number, statedIndex: number): Value {
    const index = this.numbers[statedIndex] === number ? statedIndex : this.numbers.lastIndexOf(number);
    const offset = this.#offsets[index];
    if (offset === undefined) return null;
    if (!this.#values.has(index)) {
      this.#parser.position = offset;
      this.#parser.irregular = false;
      this.#values.set(index, this.#parser.value());
      // Some viewers read an object no further than to where the next one starts.
      const overruns = this.#parser.position > (this.#offsets[index + 1] ?? Infinity);
      if (this.#parser.irregular || overruns || this.#parser.accept('stream')) this.#irregular.add(index);
    }
    return this.#values.get(index) ?? null;
  }

  /** Some viewers go by the index and others by the number, so the two must agree. */
  isRegular(number: number, index: number): boolean {
    return this.numbers[index] === number && (this.#isRegular ??= this.#checkAll());
  }

  /** Viewers read all the objects at once, and lose them all to a fault in one. */
  #checkAll(): boolean {
    const { numbers } = this;
    if (!this.#hasRegularHeader || new Set(numbers).size < numbers.length) return false;
    return numbers.every(
      (number, index) =>
        unlessDamaged(() => this.valueOf(number, index)) !== undefined && !this.#irregular.has(index),
    );
  }
}
