// Decides where a signature goes, and refuses one that the document does not allow. It needs no key.
import type { Box, FieldLock, PdfFacts, StampPlace } from '../../../api/commands/sign.ts';
import { failure } from '../../../api/errors.ts';
import type { PdfDocument } from '../document.ts';
import { readFields, signatureIn, type Field, type Node } from '../fields.ts';
import type { Redrawing } from '../forms/missing-appearances.ts';
import { area } from '../geometry.ts';
import { annotationsOf, pageAt, readPageTree, rectangleOf, toViewBox, viewOf } from '../pages.ts';
import { isLocked, strictest, type Permission } from '../restrictions.ts';
import type { Revision } from '../revision.ts';
import { checkRoomForSignature, readFormSignatures, type PdfSignature } from '../signatures.ts';
import { fitPlace } from './fit.ts';
import { findFreeSpot, type Spot } from './free-space.ts';
import { SeedValues, type SeedRequest } from './seed-values.ts';

export interface SignatureRequest extends SeedRequest {
  stamp?: StampPlace;
  /** The stamp's place may be changed to suit the document. */
  adapt?: boolean;
  field?: string;
  lock?: FieldLock;
}

export interface StampSite {
  page: number;
  box: Box;
}

export interface SignaturePlan {
  fieldName: string;
  /** The empty field to fill. Without it, one is made. */
  field?: Field;
  /** Absent for an invisible signature. */
  site?: StampSite;
  /** What an automatic stamp found. */
  room?: Spot['room'];
  certify?: Permission;
  lock?: FieldLock;
  earlier: PdfSignature[];
  /** What the form's author requires of a signature in this field. */
  seedValues?: SeedValues;
  /** The widgets to draw, so that `NeedAppearances` can be cleared. Without this list it stays as it is. */
  redrawings?: Redrawing[];
  /** Why `NeedAppearances` must stay set, with which some viewers draw no stamp. */
  stampAtRisk?: 'signatures' | 'script';
}

/** How far a box may stick out of its page, for the sake of rounding. */
const OVERHANG = 1;

export function planSignature(document: PdfDocument, request: SignatureRequest): SignaturePlan {
  if (document.isCutShort()) throw failure('pdf-truncated');
  const revision = document.latest;
  if (readPageTree(revision).pages.length === 0) throw failure('pdf-damaged');
  const earlier = readFormSignatures(document);
  checkRoomForSignature(document);
  const fields = readFields(revision);
  const { certify, lock } = request;

  const field = request.field === undefined ? undefined : findEmptyField(revision, request.field);
  const fieldName = request.field ?? unusedFieldName(revision, 'Signature');
  checkPermissions(document, earlier, field);
  if (certify && earlier.some(({ kind }) => kind === 'signature')) throw failure('pdf-certify-not-first');
  for (const name of lock && lock.action !== 'all' ? lock.fields : []) {
    if (!fields.some((one) => one.name === name)) throw failure('pdf-no-such-field', { field: name });
  }

  const seedValues = SeedValues.of(revision, field);
  seedValues?.checkRequest(request);

  const plan = { fieldName, field, certify, lock, earlier, seedValues };
  const asked = request.stamp ?? { kind: 'none' };
  if (field && asked.kind === 'box') throw failure('pdf-field-has-place', { field: fieldName });
  if (field) return { ...plan, site: siteOf(revision, field.widgets[0]) };
  const stamp = request.adapt ? fitPlace(revision, asked) : asked;
  if (stamp.kind === 'none') return plan;

  const page = pageAt(revision, stamp.page ?? -1);
  if (stamp.kind === 'auto') {
    const { box, room } = findFreeSpot(revision, page, undefined);
    return { ...plan, site: { page: page.number, box }, room };
  }
  const { x, y, width, height } = stamp;
  const view = viewOf(revision, page);
  if (Math.max(-x, -y, x + width - view.width, y + height - view.height) > OVERHANG) {
    throw failure('pdf-stamp-off-page', { width: Math.round(view.width), height: Math.round(view.height) });
  }
  return { ...plan, site: { page: page.number, box: { x, y, width, height } } };
}

export function describePdf(document: PdfDocument): PdfFacts {
  const revision = document.latest;
  const fields = readFields(revision).filter(({ terminal }) => terminal);
  const signatures = readFormSignatures(document);
  return {
    pages: readPageTree(revision).pages.map((page) => {
      const { width, height } = viewOf(revision, page);
      return { width, height };
    }),
    emptyFields: fields
      .filter((field) => field.type === 'Sig' && !signatureIn(revision, field))
      .map((field) => ({ name: field.name, ...siteOf(revision, field.widgets[0]) })),
    formFields: fields.filter(({ type }) => type !== 'Sig').map(({ name }) => name),
    signatures: signatures.length,
    certified: strictest(signatures.map(({ certifies }) => certifies)),
    encrypted: document.security !== undefined,
  };
}

export function unusedFieldName(revision: Revision, stem: string): string {
  const names = new Set(readFields(revision).map(({ name }) => name));
  let number = 1;
  while (names.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/** Gives `undefined` if the name is free for a new field. */
function findEmptyField(revision: Revision, name: string): Field | undefined {
  const field = readFields(revision).findLast((one) => one.name === name);
  // A full stop separates the levels of a name, so it cannot be in a new one.
  if (!field && name.includes('.')) throw failure('pdf-no-such-field', { field: name });
  if (!field) return undefined;
  if (field.type !== 'Sig' || !field.terminal || !field.reference)
    throw failure('pdf-field-not-for-signing', { field: name });
  if (signatureIn(revision, field)) throw failure('pdf-field-signed', { field: name });
  return field;
}

function checkPermissions(document: PdfDocument, earlier: PdfSignature[], field: Field | undefined): void {
  if (document.security?.may.fillForms === false) throw failure('pdf-permission-signing');
  if (strictest(earlier.map(({ permission }) => permission)) === 1) throw failure('pdf-permission-certified');
  const locksIt = ({ locks }: PdfSignature): boolean =>
    locks.some((lock) => field && isLocked(field.name, lock));
  if (field && earlier.some(locksIt)) throw failure('pdf-field-locked', { field: field.name });
}

function siteOf(revision: Revision, widget: Node | undefined): StampSite | undefined {
  const rectangle = widget && rectangleOf(revision, widget.entries);
  if (!rectangle || area(rectangle) === 0) return undefined;
  const page = readPageTree(revision).pages.find((one) =>
    annotationsOf(revision, one).some(({ entries }) => entries === widget.entries),
  );
  return page && { page: page.number, box: toViewBox(viewOf(revision, page), rectangle) };
}
