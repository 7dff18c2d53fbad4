// The wording that all the formats share.
import manifest from '../../../../package.json' with { type: 'json' };
import type { ArgumentsOf, Language, Notice } from '../../../api/catalogue.ts';
import { translate, type MessageCode, type MessageTemplates } from '../../../api/messages/index.ts';
import type {
  ChainLink,
  FileFacts,
  FileReport,
  FileVerdict,
  Finding,
  InnerReport,
  SignatureReport,
} from '../../../api/report.ts';
import { identifiersOf } from '../../../api/signer.ts';
import { algorithmTitle, visibleName } from '../../../api/wording.ts';

export const PRODUCER = `Pechat ${manifest.version}`;

/** A signature at any depth, with its place: `[2, 1]` is the first one inside the file's second. */
export interface Placed {
  signature: SignatureReport;
  place: number[];
}

export function placeSignatures(signatures: SignatureReport[], parent: number[] = []): Placed[] {
  return signatures.flatMap((signature, index) => {
    const place = [...parent, index + 1];
    const inner = [...signature.timestamps, ...signature.countersignatures];
    return [{ signature, place }, ...placeSignatures(inner, place)];
  });
}

/** A file, or a signed file inside one, as a report lists it. */
export type ListedFile = Omit<InnerReport, 'content'> & {
  content?: Pick<FileFacts, 'path' | 'size' | 'sha256'>;
};

/** The file, and then each signed file inside it, under its whole path. */
export function withInnerFiles(file: ListedFile): ListedFile[] {
  const { inner, path } = file;
  const within = inner?.members ?? (inner ? [inner] : []);
  return [file, ...within.flatMap((one) => withInnerFiles({ ...one, path: `${path}/${one.path}` }))];
}

/** Each method gives one line, in which no name can start another line or reverse the text. */
export class Words {
  readonly language: Language;
  readonly #moments: Intl.DateTimeFormat;

  constructor(language: Language) {
    this.language = language;
    const style = { dateStyle: language === 'ru' ? 'short' : 'medium', timeStyle: 'long' } as const;
    this.#moments = new Intl.DateTimeFormat(language === 'ru' ? 'ru' : 'en-GB', style);
  }

  say<Code extends MessageCode>(code: Code, ...[params = {}]: ArgumentsOf<MessageTemplates[Code]>): string {
    return this.tell({ code, params });
  }

  tell(notice: Notice): string {
    return visibleName(translate(notice, this.language));
  }

  /** In this computer's time zone, which it names. */
  moment(time: string | Date): string {
    return this.#moments.format(new Date(time));
  }

  verdict(verdict: FileVerdict): string {
    return this.say(`report-verdict-${verdict}`);
  }

  kind({ signature: { kind, covers }, place }: Placed): string {
    if (kind === 'timestamp') return this.say(`report-timestamp-${covers ?? 'document'}`);
    return this.say(place.length > 1 ? 'report-countersignature' : 'report-signature');
  }

  signer({ signer }: SignatureReport): string {
    if (!signer) return this.say('signer-unknown');
    return signer.practice ? this.say('report-practice', { name: signer.name }) : visibleName(signer.name);
  }

  identifiers({ signer }: SignatureReport): string {
    return (signer ? identifiersOf(signer) : []).map((one) => this.tell(one)).join(', ');
  }

  signers({ signatures }: FileReport): string[] {
    const people = signatures.filter(({ kind }) => kind === 'signature');
    return [...new Set((people.length > 0 ? people : signatures).map((one) => this.signer(one)))];
  }

  level({ kind, level, form }: SignatureReport): string {
    if (kind === 'timestamp') return '';
    return form ? `${level} (${form})` : level;
  }

  algorithm({ algorithm: { key, digest } }: SignatureReport): string {
    return visibleName(algorithmTitle([key, digest].filter(Boolean).join(', '), this.language));
  }

  finding(finding: Finding): string {
    return `${this.say(`report-severity-${finding.severity}`)}: ${this.tell(finding)}`;
  }

  status({ anchor, revocation }: ChainLink): string {
    if (anchor && revocation?.status !== 'revoked') return this.say('report-link-anchor');
    if (!revocation) return this.say('report-link-unchecked');
    const { status, source, issuedAt, revokedAt } = revocation;
    const stated = [this.say(`report-link-${status}`), revokedAt && this.moment(revokedAt)];
    const evidence = [source && this.say(`report-source-${source}`), issuedAt && this.moment(issuedAt)];
    return [stated.filter(Boolean).join(' '), ...evidence].filter(Boolean).join(', ');
  }
}
