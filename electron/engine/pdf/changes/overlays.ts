// Draws a signed page with and without the annotations that changed, to see what they do to it.
import { notice } from '../../../api/messages/index.ts';
import {
  allForms,
  examineForm,
  isHidden,
  isUnseen,
  regularityOf,
  shownForms,
} from '../content/appearance.ts';
import { addLayer, boundsOf, lookOf, type Look } from '../content/layers.ts';
import { resourcesOfPage } from '../content/resources.ts';
import { solid, standInFor } from '../content/stand-in.ts';
import { fieldOfWidget, readFields, signatureIn } from '../fields.ts';
import { area, grow, intersect, unite, type Rectangle } from '../geometry.ts';
import {
  annotationsOf,
  readPageTree,
  rectangleOf,
  toViewBox,
  viewOf,
  type Page,
  type PageView,
} from '../pages.ts';
import { Excerpt } from '../pdfium/excerpt.ts';
import { askPdfium } from '../pixels/thread.ts';
import type { Interference, Overlay } from '../pixels/interference.ts';
import { SCALE, viewportOf, zoomOf } from '../pdfium/raster.ts';
import type { Revision } from '../revision.ts';
import { damaged, type Dictionary } from '../syntax/objects.ts';
import type { Change } from './change.ts';
import type { Step } from './step.ts';

/** An annotation that was added, changed or removed. */
export interface Revised {
  former?: Dictionary;
  later?: Dictionary;
}

/** What is drawn to judge one annotation in one of its looks, or several that overlap. */
interface Trial {
  subjects: Revised[];
  former: Look[];
  later: Look[];
  bounds: Rectangle;
}

type Place = Pick<Change, 'page' | 'rectangle'>;

/** In points: as far as the page's marks can reach, and enough of a line to tell it from a dash. */
const MARGIN = 48;
const MAX_TRIALS = 2000;
const MAX_QUOTE_LENGTH = 1000;

export async function inspectOverlays(
  step: Step,
  signedPage: Page,
  laterPage: Page,
  revised: Revised[],
): Promise<Change[]> {
  const { before, after } = step;
  const view = viewOf(before, signedPage);
  const placed = (subject: Revised, change: Change): Change => ({
    ...change,
    ...placeOf(subject.later ? after : before, laterPage, subject.later ?? subject.former),
  });
  const page = laterPage.number;
  const changes: Change[] = [];
  const singles: Trial[] = [];
  for (const subject of revised) {
    const trials = trialsOf(step, subject, view);
    if (trials) singles.push(...trials.filter(({ bounds }) => area(intersect(bounds, view.visible)) > 0));
    else changes.push(placed(subject, { grade: 'unclear', what: notice('pdf-change-irregular', { page }) }));
    if (singles.length > MAX_TRIALS) throw damaged('too many annotations changed');
  }
  if (singles.length === 0) return changes;

  const trials = [...singles, ...jointTrials(singles)];
  const results = await drawTrials(step, signedPage, revised, trials);
  const blamed = new Set<Revised>();
  for (const [index, { subjects }] of trials.entries()) {
    const { interference, text = '' } = results[index] ?? {};
    const isJoint = index >= singles.length;
    // What one of them does alone is not laid to the others.
    const culprits = isJoint && subjects.some((one) => blamed.has(one)) ? [] : subjects;
    for (const subject of culprits) {
      const change = interference && objection(step, subject, page, interference);
      if (change && !change.unlessSeen) blamed.add(subject);
      const quote = isJoint ? undefined : quotation(step, subject, page, text);
      changes.push(...[change, quote].flatMap((one) => (one ? placed(subject, one) : [])));
    }
  }
  return changes;
}

/** One for each look that it may have. Gives `undefined` if it may paint outside its rectangle. */
function trialsOf({ before, after }: Step, subject: Revised, { rotation }: PageView): Trial[] | undefined {
  const { former: was, later: annotation } = subject;
  const signedLook = was && lookOf(before, was);
  const former = signedLook
    ? [{ ...signedLook, standIn: signedLook.standIn?.isGuess ? undefined : signedLook.standIn }]
    : [];
  const trial = (later: Look[]): Trial[] => {
    const boxes = [...former, ...later].map((look) => boundsOf(look, rotation));
    return boxes.length > 0 ? [{ subjects: [subject], former, later, bounds: boxes.reduce(unite) }] : [];
  };
  if (!annotation) return trial([]);
  const [regularity, standIn] = [regularityOf(after, annotation), standInFor(after, annotation)];
  if (regularity === 'unbounded' || standIn === 'unbounded') return undefined;
  if (isHidden(after, annotation)) return trial([]);

  const forms = (was ? shownForms : allForms)(after, annotation);
  const examined = forms.map((form) => examineForm(after, annotation, form));
  if (examined.some((one) => one.regularity === 'unbounded')) return undefined;
  const looks = forms.map((form, index): Look => {
    const isPlain = regularity === 'plain' && examined[index]?.regularity === 'plain';
    const cover = isPlain ? undefined : solid(rectangleOf(after, annotation));
    return { revision: after, annotation, forms: [form], standIn: cover };
  });
  if (standIn) looks.push({ revision: after, annotation, forms: [], standIn });
  const mayVanish = looks.length === 0 || isUnseen(after, annotation) || annotation.has('OC');
  return [...looks.flatMap((look) => trial([look])), ...(mayVanish && was ? trial([]) : [])];
}

/** Veils and tints add up, so those that overlap are also drawn together. */
function jointTrials(singles: Trial[]): Trial[] {
  const firstLooks = new Map(singles.toReversed().map((trial) => [trial.subjects[0], trial]));
  let groups: Trial[] = [];
  for (const trial of [...firstLooks.values()].reverse()) {
    const touched = groups.filter(({ bounds }) => area(intersect(grow(bounds, 0.5), trial.bounds)) > 0);
    const all = [...touched, trial];
    groups = groups.filter((group) => !touched.includes(group));
    groups.push({
      subjects: all.flatMap(({ subjects }) => subjects),
      former: all.flatMap(({ former }) => former),
      later: all.flatMap(({ later }) => later),
      bounds: all.map(({ bounds }) => bounds).reduce(unite),
    });
  }
  return groups.filter(({ subjects }) => subjects.length > 1);
}

function drawTrials(
  { before }: Step,
  page: Page,
  revised: Revised[],
  trials: Trial[],
): ReturnType<typeof askPdfium<'judgeOverlays'>> {
  const view = viewOf(before, page);
  const scale = SCALE / zoomOf(view);
  const around = ({ bounds }: Trial): Rectangle => grow(bounds, (MARGIN * zoomOf(view)) / unitOf(view));
  const region = trials.map(around).reduce(unite);
  const formers = new Set(revised.map(({ former }) => former));
  // Filled fields, comments and stamps are as much what the signer saw as the page is. A highlight says nothing itself.
  const kept = annotationsOf(before, page)
    .map(({ entries }) => entries)
    .filter((one) => !formers.has(one) && area(intersect(rectangleOf(before, one), region)) > 0)
    .filter((one) => before.name(one.get('Subtype')) !== 'Highlight');
  const stamps = kept.filter((one) => {
    const field = fieldOfWidget(before, one);
    return field && signatureIn(before, field);
  });

  const excerpt = new Excerpt();
  const layer = (looks: Look[]): number[] =>
    looks.length > 0 ? [addLayer(excerpt, before, page, looks)] : [];
  const content = excerpt.copyPage(
    before,
    page,
    resourcesOfPage(before, page, page.attributes.get('Resources')),
  );
  const signed = [content, ...layer(kept.flatMap((one) => lookOf(before, one) ?? []))];
  const overlays = trials.map((trial): Overlay => {
    const later = layer(trial.later);
    const isOneForm = trial.later.length === 1 && trial.later[0]?.forms.length === 1;
    const lettering = isOneForm ? { page: later[0] ?? 0, bounds: trial.bounds } : undefined;
    return {
      viewport: viewportOf(view, scale, around(trial)),
      former: layer(trial.former),
      later,
      lettering,
    };
  });
  const boxes = stamps.map((one) => rectangleOf(before, one));
  return askPdfium('judgeOverlays', excerpt.finish(), { signed, stamps: boxes, overlays });
}

/** How many points one unit of the page's own space is. */
function unitOf({ matrix: [a, b] }: PageView): number {
  return Math.hypot(a, b);
}

function objection(
  { before, after }: Step,
  { former, later }: Revised,
  page: number,
  interference: Interference,
): Change {
  const field = later && fieldOfWidget(after, later)?.name;
  if (interference === 'uncovers') return { grade: 'unclear', what: notice('pdf-change-uncovers', { page }) };
  if (field === undefined) {
    const code = interference === 'beside' ? 'pdf-change-annotation-beside' : 'pdf-change-annotation-covers';
    return { grade: 'unclear', what: notice(code, { page }) };
  }
  const code = interference === 'beside' ? 'pdf-change-field-overlaps' : 'pdf-change-field-hides';
  const wasOffered = former && fieldOfWidget(before, former)?.name === field && !isUnseen(before, former);
  const unlessSeen = wasOffered && interference !== 'hides' ? field : undefined;
  return { grade: 'unclear', what: notice(code, { page, field }), unlessSeen };
}

/** A field's value is quoted by the rule for forms. */
function quotation(step: Step, { former, later }: Revised, page: number, drawn: string): Change | undefined {
  const { after } = step;
  const field = later && fieldOfWidget(after, later);
  if (!later || (field && former && field.type !== 'Sig')) return undefined;
  const isWritten = after.name(later.get('Subtype')) === 'FreeText' && shownForms(after, later).length === 0;
  const whole = (isWritten ? (after.text(later.get('Contents')) ?? '') : drawn)
    .replace(/[\s\p{C}]+/gu, ' ')
    .trim();
  const text = whole.length > MAX_QUOTE_LENGTH ? `${whole.slice(0, MAX_QUOTE_LENGTH)}…` : whole;
  if (text === '') return undefined;
  return field && step.signatures.get(field.name)?.kind === 'signature'
    ? {
        grade: 'ltaUpdate',
        routine: true,
        what: notice('pdf-change-stamp-text', { page, field: field.name, text }),
      }
    : { grade: 'ltaUpdate', what: notice('pdf-change-annotation-text', { page, text }) };
}

export function placeOf(revision: Revision, page: Page, annotation: Dictionary | undefined): Place {
  const view = viewOf(revision, page);
  const box = annotation && intersect(rectangleOf(revision, annotation), view.visible);
  if (!box || !(area(box) > 0)) return { page: page.number };
  const { x, y, width, height } = toViewBox(view, box);
  const round = (value: number): number => Math.round(value * 100) / 100;
  return {
    page: page.number,
    rectangle: { x: round(x), y: round(y), width: round(width), height: round(height) },
  };
}

const fieldPlaces = new WeakMap<Revision, Map<string | undefined, Place>>();

/** Of its first widget that is on a page. */
export function placeOfField(revision: Revision, name: string | undefined): Place | undefined {
  let places = fieldPlaces.get(revision);
  if (!places) {
    places = new Map();
    for (const page of readFields(revision).length > 0 ? readPageTree(revision).pages : []) {
      for (const { entries } of annotationsOf(revision, page)) {
        const field = fieldOfWidget(revision, entries);
        if (field && !places.has(field.name)) places.set(field.name, placeOf(revision, page, entries));
      }
    }
    fieldPlaces.set(revision, places);
  }
  return places.get(name);
}
