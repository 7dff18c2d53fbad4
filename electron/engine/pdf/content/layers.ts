// Annotations as pages of an excerpt, each of which can be drawn over another.
import {
  between,
  corners,
  IDENTITY,
  multiply,
  transform,
  unite,
  type Matrix,
  type Rectangle,
} from '../geometry.ts';
import { rectangleOf, viewOf, type Page } from '../pages.ts';
import type { Excerpt } from '../pdfium/excerpt.ts';
import type { Revision } from '../revision.ts';
import { dictionary, type Dictionary, type Reference, type Stream } from '../syntax/objects.ts';
import { serialise } from '../writing/serialise.ts';
import { flagsOf, isUnseen, NO_ROTATE, placing, shownForms } from './appearance.ts';
import { solid, STAND_IN_RESOURCES, standInFor, type StandIn } from './stand-in.ts';

/** One way in which an annotation may look. */
export interface Look {
  revision: Revision;
  annotation: Dictionary;
  forms: Stream[];
  standIn?: StandIn;
  /** Whether it is drawn only while its optional content group is on. */
  heedsLayer?: boolean;
}

const EVERYWHERE = between(-1e6, -1e6, 1e6, 1e6);

/** What it shows on a screen, or nothing. */
export function lookOf(revision: Revision, annotation: Dictionary): Look | undefined {
  if (isUnseen(revision, annotation)) return undefined;
  const standIn = standInFor(revision, annotation);
  const forms = shownForms(revision, annotation).slice(0, 1);
  if (forms.length === 0 && standIn === undefined) return undefined;
  const bounded = standIn === 'unbounded' ? solid(rectangleOf(revision, annotation)) : standIn;
  return { revision, annotation, forms, standIn: bounded, heedsLayer: true };
}

/** §12.5.3: one that stays upright turns about its upper left corner, in the viewers that heed the flag. */
function placementsOf({ revision, annotation }: Look, rotation: number): Matrix[] {
  const staysUpright =
    (flagsOf(revision, annotation) & NO_ROTATE) !== 0 || revision.name(annotation.get('Subtype')) === 'Text';
  if (rotation === 0 || !staysUpright) return [IDENTITY];
  const { left, top } = rectangleOf(revision, annotation);
  const [cos = 1, sin = 0] = [Math.cos, Math.sin].map((of) => Math.round(of((rotation * Math.PI) / 180)));
  return [IDENTITY, multiply([1, 0, 0, 1, -left, -top], [cos, sin, -sin, cos, left, top])];
}

/** In the page's space. */
export function boundsOf(look: Look, rotation: number): Rectangle {
  const box = look.standIn?.bounds ?? rectangleOf(look.revision, look.annotation);
  return placementsOf(look, rotation)
    .map((matrix) => transform(box, matrix))
    .reduce(unite);
}

/** Adds a page like `page` of `revision`, with nothing on it but these looks. Gives its index. */
export function addLayer(excerpt: Excerpt, revision: Revision, page: Page, looks: Look[]): number {
  const { rotation } = viewOf(revision, page);
  const objects = dictionary();
  const calls = looks.flatMap((look, index) => {
    objects.set(`L${index}`, addForm(excerpt, look));
    return placementsOf(look, rotation).map(
      (matrix) => `q ${serialise([...matrix]).slice(1, -1)} cm /L${index} Do Q`,
    );
  });
  const Contents = excerpt.addStream({}, calls.join('\n'));
  return excerpt.addPage(revision, page, { Contents, Resources: dictionary({ XObject: objects }) });
}

function addForm(excerpt: Excerpt, { revision, annotation, forms, standIn, heedsLayer }: Look): Reference {
  const { content, objects } = placing(excerpt, revision, annotation, forms);
  const entries = {
    Subtype: 'Form',
    BBox: corners(EVERYWHERE),
    Resources: dictionary({ ...STAND_IN_RESOURCES, XObject: objects }),
    OC: heedsLayer ? (excerpt.copy(revision, annotation.get('OC')) ?? undefined) : undefined,
  };
  return excerpt.addStream(entries, `q ${standIn?.ground ?? ''} Q ${content} ${standIn?.content ?? ''}`);
}
