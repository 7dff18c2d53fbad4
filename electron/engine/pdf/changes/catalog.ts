// The trailer and the catalog: all that belongs to the document as a whole.
import { notice } from '../../../api/messages/index.ts';
import type { Revision } from '../revision.ts';
import { PdfString, type Value } from '../syntax/objects.ts';
import { TECHNICAL, type Change } from './change.ts';
import { UNSEEN_KEYS } from './meaning.ts';
import { isSrgbIntent } from './output-intent.ts';
import type { Step } from './step.ts';

/** Other rules compare the first three. The rest only say which features the file uses. */
const SKIPPED = ['Pages', 'AcroForm', 'StructTreeRoot', 'OCProperties', 'Version', 'Extensions', 'MarkInfo'];
/** They choose the panels and the layout with which a viewer opens, and the voice of a screen reader. */
const SETTINGS = ['PageMode', 'PageLayout', 'Lang'];
/** Of the viewer's preferences, those that leave the pages and their printing alone. */
const WINDOW_SETTINGS = [
  'HideToolbar',
  'HideMenubar',
  'HideWindowUI',
  'FitWindow',
  'CenterWindow',
  'DisplayDocTitle',
  'NonFullScreenPageMode',
];
/** What a reader is shown as the document's name and origin, as opposed to which program saved it last. */
const DESCRIPTIVE = ['Title', 'Author', 'Subject', 'Keywords'];

export function* catalogChanges(step: Step): Generator<Change> {
  const { before, after } = step;
  if (
    !step.same(before.trailer.get('Encrypt'), after.trailer.get('Encrypt'), 'drawn') ||
    keyIdOf(before) !== keyIdOf(after)
  ) {
    yield { grade: 'content', what: notice('pdf-change-encryption') };
  }
  if (!step.same(before.catalog.get('OCProperties'), after.catalog.get('OCProperties'), 'drawn')) {
    yield { grade: 'content', what: notice('pdf-change-layers') };
  }
  if (after.catalog !== before.catalog && after.catalog.ambiguous)
    yield { grade: 'unclear', what: notice('pdf-change-xref') };

  const [earlierInfo, laterInfo] = [before, after].map((revision) =>
    revision.dictionary(revision.trailer.get('Info')),
  );
  const properties = step.differingKeys(earlierInfo, laterInfo);
  const isRenamed = properties.some(
    (key) =>
      DESCRIPTIVE.includes(key) &&
      (before.text(earlierInfo?.get(key)) ?? '') !== (after.text(laterInfo?.get(key)) ?? ''),
  );
  if (isRenamed) yield { grade: 'ltaUpdate', what: notice('pdf-change-description') };
  else if (properties.length > 0) yield TECHNICAL;

  for (const key of step.differingKeys(before.catalog, after.catalog, SKIPPED)) {
    if (key === 'DSS')
      yield { grade: 'ltaUpdate', routine: true, what: notice('pdf-change-validation-data') };
    else if (UNSEEN_KEYS.includes(key) || SETTINGS.includes(key)) yield TECHNICAL;
    else if (key === 'ViewerPreferences' && differsOnlyIn(step, key, WINDOW_SETTINGS)) yield TECHNICAL;
    else if (key === 'Outlines' && ![before, after].some(hasBookmarks)) yield TECHNICAL;
    else if (key === 'OutputIntents' && gainsOnlySrgb(step)) yield TECHNICAL;
    else if (key === 'Perms' && isCertifiedNow(step)) continue;
    // Acrobat keeps the icons of its comments among the named appearances, which nothing shows by itself.
    else if (key === 'Names' && differsOnlyIn(step, key, ['AP'])) continue;
    else if (key === 'Names' || key === 'AF' || key === 'OpenAction' || key === 'AA') {
      yield { grade: 'unclear', what: notice('pdf-change-attachments') };
    } else yield { grade: 'unclear', what: notice('pdf-change-other', { part: key }) };
  }
}

/** The file's first identifier matters only as a part of its encryption key. */
function keyIdOf(revision: Revision): string | undefined {
  const id = revision.resolve(revision.array(revision.trailer.get('ID'))[0]);
  return revision.trailer.has('Encrypt') && id instanceof PdfString ? id.stored.toString('hex') : undefined;
}

/** A document that had only time-stamps may still be certified. The signature itself is reported with the fields. */
function isCertifiedNow(step: Step): boolean {
  const [earlier, later] = [step.before, step.after].map((revision) =>
    revision.dictionary(revision.catalog.get('Perms')),
  );
  const certifies = step.signatures.values().some((signature) => signature.certifies !== undefined);
  return certifies && !earlier?.has('DocMDP') && step.differingKeys(earlier, later, ['DocMDP']).length === 0;
}

function differsOnlyIn(step: Step, key: string, parts: string[]): boolean {
  const [earlier, later] = [step.before, step.after].map((revision) =>
    revision.dictionary(revision.catalog.get(key)),
  );
  return step.differingKeys(earlier, later, parts).length === 0;
}

function hasBookmarks(revision: Revision): boolean {
  return (
    revision.dictionary(revision.dictionary(revision.catalog.get('Outlines'))?.get('First')) !== undefined
  );
}

function gainsOnlySrgb({ before, after }: Step): boolean {
  const intentsOf = (revision: Revision): Value[] => revision.array(revision.catalog.get('OutputIntents'));
  return intentsOf(before).length === 0 && intentsOf(after).every((intent) => isSrgbIntent(after, intent));
}
