// OpenSSL's own option syntax: one dash or two, a value after a space or `=`, and a cipher's name as an option.
import { failure } from '../../api/errors.ts';
import { findCipher, type ContentCipher } from '../../engine/crypto/ciphers.ts';
import {
  OPERATIONS,
  OPTIONS,
  REFUSED,
  WITHOUT_EFFECT,
  type Operation,
  type OptionName,
  type Tool,
} from './option-table.ts';

export type Format = 'DER' | 'PEM' | 'SMIME';

/** A signer or a recipient, with the options that followed it. */
export interface Party {
  certificate?: string;
  key?: string;
  keyOptions: string[];
}

export class Options {
  readonly tool: Tool;
  readonly given: { name: string; value: string }[] = [];
  /** The words after the options: recipients' certificates. */
  readonly operands: string[];
  cipher: ContentCipher | undefined;

  constructor(tool: Tool, words: string[]) {
    this.tool = tool;
    const rest = [...words];
    const known = [
      ...OPERATIONS.both,
      ...OPERATIONS[tool],
      ...OPTIONS.both,
      ...OPTIONS[tool],
      ...WITHOUT_EFFECT,
      'allow_proxy_certs',
    ];
    const operands: string[] = [];
    for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
      const [, name, attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
      if (word === '--') operands.push(...rest.splice(0));
      else if (name === undefined) operands.push(word);
      else
        this.#take(
          name,
          attached,
          known.find((entry) => entry.split(' ')[0] === name),
          rest,
        );
    }
    this.operands = operands;
  }

  /** As in OpenSSL, the last one counts. */
  get operation(): Operation | undefined {
    const names = Object.values(OPERATIONS).flatMap((entries) => entries.map((entry) => entry.split(' ')[0]));
    return this.given.findLast(({ name }) => names.includes(name))?.name as Operation | undefined;
  }

  get streams(): boolean {
    return (this.last('stream', 'indef', 'noindef') ?? 'noindef') !== 'noindef';
  }

  has(...names: OptionName[]): boolean {
    return this.last(...names) !== undefined;
  }

  /** Which of these was given last. */
  last<Name extends OptionName>(...names: Name[]): Name | undefined {
    return this.given.findLast(({ name }) => (names as string[]).includes(name))?.name as Name | undefined;
  }

  values(wanted: OptionName): string[] {
    return this.given.filter(({ name }) => name === wanted).map(({ value }) => value);
  }

  value(name: OptionName): string | undefined {
    return this.values(name).at(-1);
  }

  /** The value as `read` understands it. Where that gives `undefined`, the value is refused. */
  read<Value>(name: OptionName, read: (text: string) => Value | undefined): Value | undefined {
    const text = this.value(name);
    const value = text === undefined ? undefined : read(text);
    if (text !== undefined && value === undefined)
      throw failure('option-value-invalid', { option: `-${name}` });
    return value;
  }

  format(name: 'inform' | 'outform' | 'rctform'): Format {
    const formats = ['DER', 'PEM', 'SMIME'] as const;
    return (
      this.read(name, (text) => formats.find((one) => [one, one[0]].includes(text.toUpperCase()))) ?? 'SMIME'
    );
  }

  bytes(name: 'secretkey' | 'secretkeyid'): Buffer | undefined {
    return this.read(name, (text) =>
      /^([0-9a-f]{2}:?)+$/i.test(text) ? Buffer.from(text.replaceAll(':', ''), 'hex') : undefined,
    );
  }

  count(name: 'attime' | 'verify_depth' | 'auth_level'): number | undefined {
    return this.read(name, (text) => (/^\d{1,12}$/.test(text) ? Number(text) : undefined));
  }

  /** A certificate and a key belong together, in either order, until one of them is named again. */
  parties(role: 'signer' | 'recip'): Party[] {
    const parties: Party[] = [];
    for (const { name, value } of this.given) {
      const current = parties.at(-1);
      const part = name === role ? 'certificate' : name === 'inkey' ? 'key' : undefined;
      if (part && current && current[part] === undefined) current[part] = value;
      else if (part) parties.push({ [part]: value, keyOptions: [] });
      else if (name === 'keyopt' && current) current.keyOptions.push(value);
      else if (name === 'keyopt')
        throw failure('option-needs-other', { option: '-keyopt', other: `-${role}` });
    }
    return parties;
  }

  #take(name: string, attached: string | undefined, entry: string | undefined, rest: string[]): void {
    const option = `-${name}`;
    const takesValue = entry?.includes(' ') ?? false;
    const cipher = entry ? undefined : findCipher(name);
    if (!entry && !cipher) throw failure('option-unknown', { option, tool: this.tool });
    if (!takesValue && attached !== undefined) throw failure('option-value-invalid', { option });
    const value = takesValue ? (attached ?? rest.shift()) : '';
    if (value === undefined) throw failure('option-value-needed', { option });
    if (REFUSED[name]?.test(value)) throw failure('option-refused', { option: `${option} ${value}`.trim() });
    this.cipher = cipher ?? this.cipher;
    this.given.push({ name, value });
  }
}

/** OpenSSL takes a key or a store as a path or as a `file:` URI. */
export function withoutFileScheme(place: string): string {
  return place.replace(/^file:(\/\/)?/, '');
}
