import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import type { CertificateView } from '../../api/certificate.ts';
import type { KeptCertificate } from '../../api/commands/certificates.ts';
import { CERTIFICATE_CATEGORIES, type CertificateCategory, type TokenRef } from '../../api/key.ts';
import { notice } from '../../api/messages/index.ts';
import { columns } from '../columns.ts';
import { addConfirmation, confirm, type ConfirmationOptions } from '../confirmation.ts';
import {
  addKeyOptions,
  addPinOptions,
  optionalTokenRef,
  readKeyUse,
  readTokenPin,
  type KeyOptions,
  type PinOptions,
} from '../key-option.ts';
import { addOutputOptions, printObject, readOutput, type OutputOptions } from '../pem-output.ts';
import { parseSubject } from '../subject.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends PinOptions {
  token?: string;
  category?: CertificateCategory;
}

export function registerCert(program: Command, terminal: Terminal): void {
  const group = program.command('cert').description(terminal.say('help-cert'));
  const verb = (name: 'list' | 'show' | 'import' | 'export' | 'delete'): Command =>
    group
      .command(name)
      .description(terminal.say(`help-cert-${name}`))
      .option('--token <URI>', terminal.say('help-token-uri'));
  const categoryOption = new Option('--category <NAME>', terminal.say('help-cert-category')).choices(
    CERTIFICATE_CATEGORIES,
  );
  const tokenOf = ({ token }: Options): TokenRef | undefined => optionalTokenRef(terminal, token);
  const find = (which: string, options: Options): Promise<KeptCertificate> =>
    terminal.call('certificates.find', { which, token: tokenOf(options) });

  async function readOrFind(which: string, options: Options): Promise<CertificateView[]> {
    if (!existsSync(which)) return [(await find(which, options)).certificate];
    return (await terminal.call('certificates.read', { file: terminal.file(which) })).certificates;
  }

  verb('list')
    .addOption(categoryOption)
    .action(async (options: Options) => {
      const { problems, ...all } = await terminal.call('certificates.list', { token: tokenOf(options) });
      const certificates = all.certificates.filter(
        ({ category }) => category === (options.category ?? category),
      );
      terminal.printResult({ certificates, problems }, () => summarise(terminal, certificates));
      for (const problem of problems) terminal.complain(problem);
      if (certificates.length === 0) terminal.complain(notice('certificate-none'));
    });

  verb('show')
    .argument('<CERT>')
    .action(async (which: string, options: Options) => {
      const certificates = await readOrFind(which, options);
      terminal.printResult({ certificates }, () =>
        certificates.flatMap((one) => ['', ...describe(terminal, one)]).slice(1),
      );
    });

  const request = group
    .command('request')
    .description(terminal.say('help-cert-request'))
    .requiredOption('--subject <TEXT>', terminal.say('help-cert-subject'));
  addOutputOptions(addKeyOptions(request, terminal), terminal).action(
    async (options: KeyOptions & OutputOptions & { subject: string }) => {
      const input = { subject: parseSubject(options.subject), ...readOutput(terminal, options) };
      const result = await terminal.call('certificates.request', {
        ...input,
        ...(await readKeyUse(terminal, options)),
      });
      printObject(terminal, result, options, [result.subject]);
    },
  );

  addPinOptions(verb('import'), terminal)
    .argument('<FILE>')
    .addOption(categoryOption)
    .action(async (path: string, options: Options) => {
      const input = { file: terminal.file(path), category: options.category, token: tokenOf(options) };
      await terminal.call('certificates.read', { file: input.file });
      const pin = await readTokenPin(terminal, input.token, options);
      const result = await terminal.call('certificates.import', { ...input, pin });
      terminal.printResult(result, () => summarise(terminal, result.certificates));
    });

  addOutputOptions(verb('export'), terminal)
    .argument('<CERT>')
    .action(async (which: string, options: Options & OutputOptions) => {
      const [{ der } = { der: '' }] = await readOrFind(which, options);
      printObject(
        terminal,
        await terminal.call('certificates.export', { certificate: der, ...readOutput(terminal, options) }),
        options,
      );
    });

  addConfirmation(addPinOptions(verb('delete'), terminal), terminal)
    .argument('<CERT>')
    .action(async (which: string, options: Options & ConfirmationOptions) => {
      const kept = await find(which, options);
      const { name, fingerprint } = kept.certificate;
      await confirm(terminal.say('ask-delete-certificate', { name }), options);
      const token = kept.token && { ...tokenOf(options), ...kept.token.ref };
      await terminal.call('certificates.delete', {
        fingerprint,
        token,
        pin: await readTokenPin(terminal, token, options),
      });
      terminal.printResult(kept, () => [terminal.say('certificate-deleted', { name })]);
    });
}

function summarise(terminal: Terminal, certificates: KeptCertificate[]): string[] {
  return columns(
    certificates.map(({ certificate, category, token }) => [
      certificate.fingerprint.slice(0, 16),
      terminal.say(`category-${category}`),
      certificate.notAfter.slice(0, 10),
      markedName(terminal, certificate),
      token?.label,
    ]),
  );
}

function markedName(terminal: Terminal, { name, revoked }: CertificateView): string {
  return revoked ? `${name} (${terminal.say('ca-revoked-on', revoked)})` : name;
}

function describe(terminal: Terminal, view: CertificateView): string[] {
  const fields = [
    [terminal.say('certificate-field-subject'), view.subject],
    [terminal.say('certificate-field-issuer'), view.issuer],
    [terminal.say('certificate-field-serial'), view.serialNumber],
    [terminal.say('certificate-field-validity'), `${view.notBefore} – ${view.notAfter}`],
    [terminal.say('certificate-field-key'), view.key.title],
    [terminal.say('certificate-field-signature'), view.signatureAlgorithm.title],
    [
      terminal.say('certificate-field-purposes'),
      view.purposes.map((purpose) => terminal.translate(purpose)).join('; '),
    ],
    ['SHA-256', view.fingerprint],
    ['SHA-1', view.sha1],
  ];
  const extensions = view.extensions.flatMap(({ oid, name = oid, critical, lines, hex }) => [
    critical ? `${name} (${terminal.say('certificate-critical')})` : name,
    ...(lines.length > 0 ? lines : [hex]).map((line) => `  ${line}`),
  ]);
  return [...(view.revoked ? [markedName(terminal, view)] : []), ...columns(fields), ...extensions];
}
