// The files and standard streams of one call.
import fs from 'node:fs';
import { failure } from '../../api/errors.ts';
import { encodeMessage } from '../../engine/cms/encoding.ts';
import { writeFile } from '../../engine/io/output.ts';
import { openFile, type ByteSource, type Content, type FileSource } from '../../engine/io/source.ts';
import { spool } from '../../engine/io/spool.ts';
import { explainFileError, onFile } from '../../engine/io/system-errors.ts';
import { expectMessage } from '../../engine/formats/cms/file.ts';
import { openSigned } from '../../engine/formats/table.ts';
import type { Stored } from '../../engine/services/messages/stored.ts';
import { headerLines } from '../../engine/smime/headers.ts';
import { opaqueMail, type MailForm } from '../../engine/smime/write.ts';
import type { Terminal } from '../terminal.ts';
import { enclosedCertificates, writeCertificates } from './certificates-out.ts';
import { stage, Status } from './exit.ts';
import { withoutFileScheme, type Format, type Options } from './options.ts';
import { readPassin } from './passin.ts';

const STANDARD = '-';
/** Writing these in place would lose the document, where rewriting a message loses nothing. */
const WRAPPING = ['sign', 'encrypt', 'EncryptedData_encrypt', 'sign_receipt'];

export class Session implements Disposable {
  readonly options: Options;
  readonly terminal: Terminal;
  readonly resources = new DisposableStack();
  readonly password: string | undefined;
  readonly outform: Format;
  readonly mailForm: MailForm;
  readonly #files: FileSource[] = [];

  constructor(options: Options, terminal: Terminal) {
    this.options = options;
    this.terminal = terminal;
    // What is read is recognised by its content, so these two are only checked.
    options.format('inform');
    options.format('rctform');
    this.outform =
      options.operation === 'pk7out' && !options.has('outform') ? 'PEM' : options.format('outform');
    this.password = options.read('passin', (source) => readPassin(source, terminal.env));
    const headers = Object.entries({ To: 'to', From: 'from', Subject: 'subject' } as const).flatMap(
      ([name, option]) => {
        return options.read(option, (value) => headerLines(name, value)) ?? [];
      },
    );
    this.mailForm = {
      headers,
      lineEnd: options.has('crlfeol') ? '\r\n' : '\n',
      legacy: options.tool === 'smime',
    };
  }

  /** A pipe is read to its end first: nothing is given out before all of it has been checked. */
  open(path = this.options.value('in') ?? STANDARD): Promise<ByteSource> {
    return stage(Status.unreadable, async () => {
      if (path === STANDARD || path === '/dev/stdin') return this.resources.use(await spool(process.stdin));
      if (onFile(path, () => fs.statSync(path)).isFIFO())
        return this.resources.use(await spool(fs.createReadStream(path)));
      const file = this.resources.use(openFile(path));
      this.#files.push(file);
      return file;
    });
  }

  /** By default the input, whose certificates `-certsout` may ask for. */
  async openMessage(path?: string): Promise<Stored> {
    const source = await this.open(path);
    return stage(Status.unreadable, async () => {
      const { stored } = expectMessage(await openSigned(source));
      if (path === undefined && this.options.has('certsout'))
        await writeCertificates(enclosedCertificates(stored.ber), 'certsout', this);
      return stored;
    });
  }

  writeMessage(ber: Content, smimeType: string | undefined): Promise<void> {
    const { outform, mailForm, options } = this;
    if (outform === 'SMIME') return this.write(opaqueMail(ber, smimeType, mailForm));
    return this.write(
      encodeMessage(ber, outform === 'PEM' ? 'pem' : 'der', options.tool === 'cms' ? 'CMS' : 'PKCS7'),
    );
  }

  write(content: Content, plaintext = false): Promise<void> {
    return stage(Status.unreadable, () =>
      this.writeTo(this.options.value('out') ?? STANDARD, content, plaintext),
    );
  }

  /** A file is replaced, as by OpenSSL, but only when all has gone well. */
  async writeTo(path: string, content: Content, plaintext = false): Promise<void> {
    const stream =
      path === '/dev/stderr' ? process.stderr : [STANDARD, '/dev/stdout'].includes(path) && process.stdout;
    if (stream) return this.#pour(content, (chunk) => new Promise((resolve) => stream.write(chunk, resolve)));
    const existing = onFile(path, () => fs.statSync(path, { throwIfNoEntry: false }));
    if (existing && (!existing.isFile() || path.startsWith('/dev/fd/')))
      return this.#writeInPlace(path, content);
    if (existing) onFile(path, () => fs.accessSync(path, fs.constants.W_OK));
    const destination = {
      path: existing ? fs.realpathSync(path) : path,
      replace: true,
      inputs: this.#protectedPaths(),
      private: plaintext || (existing && (existing.mode & 0o077) === 0),
    };
    return writeFile(destination, content, this.#files);
  }

  [Symbol.dispose](): void {
    this.resources.dispose();
  }

  async #pour(content: Content, write: (chunk: Buffer) => Promise<unknown>): Promise<void> {
    for await (const chunk of content) {
      // What has left cannot be taken back, so a file must still be as it was when it was checked.
      for (const file of this.#files) file.assertUnchanged();
      await write(chunk);
    }
  }

  /** A device or a pipe. */
  async #writeInPlace(path: string, content: Content): Promise<void> {
    try {
      await using file = await fs.promises.open(path, 'w');
      await this.#pour(content, (chunk) => file.writeFile(chunk));
    } catch (error) {
      throw explainFileError(error, path);
    }
  }

  #protectedPaths(): string[] {
    const { options } = this;
    const operation = options.operation ?? '';
    const paths = [
      ...(['inkey', 'recip', 'originator', 'content'] as const).flatMap((name) => options.values(name)),
      ...(operation === 'encrypt' ? options.operands : []),
      ...(operation.startsWith('verify') ? [] : options.values('signer')),
      ...(WRAPPING.includes(operation) ? options.values('in') : []),
    ];
    return paths.map(withoutFileScheme).filter((path) => fs.existsSync(path));
  }
}

export function required<Value>(value: Value | undefined, option: string, other: string): Value {
  if (value === undefined) throw failure('option-needs-other', { option, other });
  return value;
}
