// The part of XPath 1.0 that signatures use: paths that select elements, and tests of an element's ancestry.
// Anything else is refused, so that no expression is ever taken for what it is not.
import { failure, type PechatError } from '../../api/errors.ts';
import type { NodeFilter } from './node-set.ts';
import {
  ancestorsOf,
  attributeOf,
  descendantsOf,
  documentOf,
  elementsOf,
  namespacesInScope,
  textOf,
  type XmlDocument,
  type XmlElement,
  type XmlParent,
} from './tree.ts';

export const MAX_XPATH_LENGTH = 2000;

type Path = (from: XmlParent) => XmlParent[];
/** Told how many nodes each step has looked at. It may throw, to end the work. */
type Meter = (nodes: number) => void;

const TOKEN =
  /"[^"]*"|'[^']*'|::|\/\/|!=|\.\.|[\p{L}_][\p{L}\p{N}_.-]*(?::(?:\*|[\p{L}_][\p{L}\p{N}_.-]*))?|\d+|\S/gu;

const AXES = new Map<string, Path>([
  ['self', (node) => [node]],
  ['child', elementsOf],
  ['parent', (node) => (node.kind === 'element' ? [node.parent] : [])],
  ['descendant', (node) => descendantsOf(node)],
  ['descendant-or-self', (node) => [node, ...descendantsOf(node)]],
  ['ancestor', ancestorsOf],
  ['ancestor-or-self', (node) => [node, ...ancestorsOf(node)]],
]);

const NAME_FUNCTIONS = new Map<string, 'name' | 'localName' | 'namespace'>([
  ['name', 'name'],
  ['local-name', 'localName'],
  ['namespace-uri', 'namespace'],
]);

/** For the XPath transform (XMLDSig §6.6.3). `holder` is the element whose text is the expression. */
export function readNodeTest(holder: XmlElement, meter: Meter): NodeFilter {
  const reader = new ExpressionReader(holder, meter);
  return reader.whole(() => reader.condition(() => reader.ancestryTest()));
}

/** For XPath Filter 2.0: the nodes that the expression selects in a document. */
export function selectNodes(holder: XmlElement, document: XmlDocument, meter: Meter): XmlParent[] {
  const reader = new ExpressionReader(holder, meter);
  return reader.whole(() => reader.union())(document);
}

/** Reads an expression by recursive descent, into the function that evaluates it. */
class ExpressionReader {
  readonly #holder: XmlElement;
  readonly #meter: Meter;
  readonly #tokens: string[];
  #position = 0;

  constructor(holder: XmlElement, meter: Meter) {
    this.#holder = holder;
    this.#meter = meter;
    const text = textOf(holder);
    if (text.length > MAX_XPATH_LENGTH) throw this.#unsupported();
    this.#tokens = text.match(TOKEN) ?? [];
  }

  whole<Result>(read: () => Result): Result {
    const result = read();
    if (this.#position < this.#tokens.length) throw this.#unsupported();
    return result;
  }

  /** `or`, `and`, `not()` and brackets, around the tests that `simple` reads. */
  condition(simple: () => NodeFilter): NodeFilter {
    const operand = (): NodeFilter => {
      const isNegated = this.#accept('not', '(');
      if (!isNegated && !this.#accept('(')) return simple();
      const inner = this.condition(simple);
      this.#expect(')');
      return (node) => inner(node) !== isNegated;
    };
    const alternatives = this.#list('or', () => this.#list('and', operand));
    return (node) => alternatives.some((tests) => tests.every((test) => test(node)));
  }

  /** Only such a test gives the same answer for an element as for its attributes and its text. */
  ancestryTest(): NodeFilter {
    if (!this.#accept('count', '(')) {
      const ancestors = this.#ancestry();
      return (node) => ancestors(node).length > 0;
    }
    // count(A | here()/B) > count(A) is the standard's way to say "not inside this very element" (§6.6.4).
    const ancestors = this.#ancestry();
    this.#expect('|');
    if (this.#peek() !== 'here') throw this.#unsupported();
    const marked = this.#path()(this.#holder);
    this.#expect(')', '>', 'count', '(');
    const others = this.#ancestry();
    this.#expect(')');
    return (node) => new Set([...ancestors(node), ...marked]).size > others(node).length;
  }

  union(): Path {
    const paths = this.#list('|', () => this.#path());
    return (from) => paths.flatMap((path) => path(from));
  }

  #ancestry(): Path {
    if (this.#peek() !== 'ancestor-or-self') throw this.#unsupported();
    return this.#step();
  }

  #path(): Path {
    const steps: Path[] = [];
    if (this.#accept('here', '(', ')')) steps.push(() => [this.#holder]);
    else if (this.#accept('id', '(')) steps.push(this.#byId());
    else if (this.#peek()?.startsWith('/')) steps.push((from) => [documentOf(from)]);
    else steps.push(this.#step());

    const isRootAlone = this.#peek() === '/' && this.#tokens.length === 1;
    if (isRootAlone) this.#position++;
    while (this.#peek()?.startsWith('/')) {
      if (this.#next() === '//') steps.push(this.#along('descendant-or-self'));
      steps.push(this.#step());
    }
    return (from) => steps.reduce((nodes, step) => [...new Set(nodes.flatMap((node) => step(node)))], [from]);
  }

  #byId(): Path {
    const id = this.#literal();
    this.#expect(')');
    return (from) => {
      const bearers = documentOf(from).ids.get(id) ?? [];
      if (bearers.length > 1) throw failure('xml-id-ambiguous', { id });
      return bearers;
    };
  }

  #step(): Path {
    if (this.#accept('..')) return this.#along('parent');
    const hasAxis = this.#peek(1) === '::';
    const axis = this.#along(hasAxis ? this.#next() : 'child');
    if (hasAxis) this.#position++;
    const isNamed = this.#nameTest();
    const predicates: ((node: XmlParent, index: number) => boolean)[] = [];
    while (this.#accept('[')) {
      const place = /^\d+$/.test(this.#peek() ?? '') ? Number(this.#next()) : undefined;
      predicates.push(
        place === undefined ? this.condition(() => this.#comparison()) : (_, index) => index + 1 === place,
      );
      this.#expect(']');
    }
    return (from) => predicates.reduce((nodes, holds) => nodes.filter(holds), axis(from).filter(isNamed));
  }

  #along(name: string): Path {
    const axis = AXES.get(name);
    if (!axis) throw this.#unsupported();
    return (from) => {
      const nodes = axis(from);
      this.#meter(nodes.length + 1);
      return nodes;
    };
  }

  #nameTest(): NodeFilter {
    if (this.#accept('*')) return (node) => node.kind === 'element';
    const [namespace, name] = this.#qualifiedName();
    return (node) =>
      node.kind === 'element' && node.namespace === namespace && (name === '*' || node.localName === name);
  }

  /** An attribute, or a name function, against a literal. */
  #comparison(): NodeFilter {
    const valueOf = this.#accept('@') ? this.#attribute() : this.#nameFunction();
    const isEqual = this.#accept('=');
    if (!isEqual) this.#expect('!=');
    const literal = this.#literal();
    return (node) => {
      this.#meter(1);
      const value = node.kind === 'element' ? valueOf(node) : undefined;
      return value !== undefined && (value === literal) === isEqual;
    };
  }

  #attribute(): (element: XmlElement) => string | undefined {
    const [namespace, name] = this.#qualifiedName();
    if (name === '*') throw this.#unsupported();
    return (element) => attributeOf(element, name, namespace);
  }

  #nameFunction(): (element: XmlElement) => string {
    const part = NAME_FUNCTIONS.get(this.#next());
    if (!part) throw this.#unsupported();
    this.#expect('(');
    this.#accept('.');
    this.#expect(')');
    return (element) => element[part];
  }

  #qualifiedName(): [namespace: string, localName: string] {
    const [first = '', second] = this.#next().split(':');
    const namespace = second === undefined ? '' : namespacesInScope(this.#holder).get(first);
    if (namespace === undefined || !/^[\p{L}_]/u.test(first)) throw this.#unsupported();
    return [namespace, second ?? first];
  }

  #literal(): string {
    const token = this.#next();
    if (!/^["']./s.test(token)) throw this.#unsupported();
    return token.slice(1, -1);
  }

  #list<Item>(separator: string, read: () => Item): Item[] {
    const items = [read()];
    while (this.#accept(separator)) items.push(read());
    return items;
  }

  #peek(ahead = 0): string | undefined {
    return this.#tokens[this.#position + ahead];
  }

  #next(): string {
    return this.#tokens[this.#position++] ?? '';
  }

  #accept(...tokens: string[]): boolean {
    const follows = tokens.every((token, index) => this.#peek(index) === token);
    if (follows) this.#position += tokens.length;
    return follows;
  }

  #expect(...tokens: string[]): void {
    if (!this.#accept(...tokens)) throw this.#unsupported();
  }

  #unsupported(): PechatError {
    return failure('xml-xpath-unsupported', { expression: textOf(this.#holder).trim().slice(0, 200) });
  }
}
