// The stamp templates: what each says, and in which ink.
import type { Language } from '../../../api/catalogue.ts';
import type { CertificateSummary } from '../../../api/certificate.ts';
import type { StampLook, StampTemplate } from '../../../api/commands/sign.ts';
import { failure } from '../../../api/errors.ts';
import { notice, translate } from '../../../api/messages/index.ts';
import { personBehind } from '../../../api/signer.ts';
import type { StampFacts, StampMaker } from '../../formats/signing.ts';
import { readSmallFile } from '../../io/source.ts';
import type { Picture } from '../../pdf/drawing/picture.ts';
import type { Stamp, StampLine } from '../../pdf/drawing/stamp.ts';
import type { Context } from '../context.ts';

const BLUE = [0.09, 0.2, 0.6] as const;
const GRAPHITE = [0.13, 0.15, 0.19] as const;

/** Reads the picture once, however many stamps are made. */
export async function loadTemplate(look: StampLook, { files, language }: Context): Promise<StampMaker> {
  const template = look.template ?? (language === 'ru' ? 'russian' : 'international');
  if (template === 'image' && !look.image) throw failure('sign-image-needed');
  let picture: Picture | undefined;
  if (look.image) {
    const { readPicture } = await import('../../pdf/drawing/picture.ts');
    picture = readPicture(readSmallFile(files.pathOf(look.image)));
  }
  return (facts) => {
    // The Russian stamp's wording is customary, so it is not translated.
    const spoken = template === 'russian' ? 'ru' : language;
    const { lines, ...style } = TEMPLATES[template](facts, spoken);
    const practice = {
      text: translate(notice('stamp-practice'), spoken),
      bold: true,
      centred: true,
      alert: true,
    };
    return { ...style, picture, lines: facts.signer.practice ? [...lines, practice] : lines };
  };
}

const TEMPLATES: Record<StampTemplate, (facts: StampFacts, language: Language) => Stamp> = {
  russian: ({ signer }, language) => ({
    textColour: BLUE,
    frame: 1.2,
    lines: [
      { text: translate(notice('stamp-heading'), language), bold: true, centred: true, scale: 1.15 },
      { text: '', scale: 0.3 },
      {
        text: translate(notice('stamp-certificate', { serial: signer.serialNumber }), language),
        scale: 0.95,
      },
      { text: translate(notice('stamp-owner', { name: personBehind(signer) ?? signer.name }), language) },
      ...organisationOf(signer),
      {
        text: translate(
          notice('stamp-validity', { from: day(signer.notBefore), to: day(signer.notAfter) }),
          language,
        ),
      },
    ],
  }),
  international: ({ signer, time, reason, location }, language) => ({
    textColour: GRAPHITE,
    frame: 0.6,
    lines: [
      { text: translate(notice('stamp-signed-by'), language), scale: 0.9 },
      { text: personBehind(signer) ?? signer.name, bold: true, scale: 1.25 },
      ...organisationOf(signer),
      ...[
        time && notice('stamp-date', { date: moment(time) }),
        reason && notice('stamp-reason', { reason }),
        location && notice('stamp-location', { location }),
      ].flatMap((line) => (line ? { text: translate(line, language), scale: 0.9 } : [])),
    ],
  }),
  image: () => ({ textColour: GRAPHITE, lines: [] }),
};

function organisationOf(signer: CertificateSummary): StampLine[] {
  const { name, organisation = name } = signer;
  return organisation && organisation !== (personBehind(signer) ?? name) ? [{ text: organisation }] : [];
}

/** The signer's own clock, as ISO 8601 has it, without the seconds. */
function inLocalTime(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

function day(isoMoment: string): string {
  return inLocalTime(new Date(isoMoment)).slice(0, 10).split('-').reverse().join('.');
}

function moment(date: Date): string {
  const offset = -date.getTimezoneOffset();
  const zone = new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16);
  return `${inLocalTime(date).replace('T', ' ')} UTC${offset === 0 ? '' : `${offset < 0 ? '−' : '+'}${zone}`}`;
}

/** Stands in until a key is chosen, or while its certificate is behind a password. */
export function specimen({ language, now }: Context): CertificateSummary {
  const name = translate(notice('stamp-specimen'), language);
  const today = now().toISOString();
  const serialNumber = '0'.repeat(32);
  return {
    name,
    issuerName: name,
    fingerprint: '',
    serialNumber,
    notBefore: today,
    notAfter: today,
    practice: false,
  };
}
