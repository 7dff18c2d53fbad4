// Draws widgets with pdf-lib, in a document of their own, and appends their appearances to an update.
import {
  componentsToColor,
  degrees,
  drawCheckBox,
  drawOptionList,
  drawRadioButton,
  drawRectangle,
  drawTextField,
  grayscale,
  PDFDocument,
  reduceRotation,
  rgb,
  rotateInPlace,
  type Color,
  type PDFOperator,
  type PDFRef,
} from 'pdf-lib';
import { EmbeddedFont } from '../drawing/embedded-font.ts';
import { dictionary } from '../syntax/objects.ts';
import { objectCopier } from '../writing/library-objects.ts';
import type { Update } from '../writing/update.ts';
import { OFF, wordsOn, type Face } from './face.ts';
import type { Redrawing } from './missing-appearances.ts';
import { LEADING, placeList, placeText, type PlacedText } from './text-layout.ts';

const FONT_NAME = 'Text';
const SELECTION = rgb(0.6, 0.76, 0.85);
const UPRIGHT = { rotate: degrees(0), xSkew: degrees(0), ySkew: degrees(0) };

export async function appendAppearances(update: Update, redrawings: Redrawing[]): Promise<void> {
  const { base } = update;
  const scratch = await PDFDocument.create({ updateMetadata: false });
  const font = await EmbeddedFont.addTo(scratch, 'Regular');
  function formOf(face: Face, state?: string): PDFRef {
    const { width, height } = face;
    const turning = rotateInPlace({ width, height, rotation: reduceRotation(face.rotation) });
    const form = scratch.context.formXObject([...turning, ...draw(face, font, state)], {
      BBox: [0, 0, width, height],
      Resources: wordsOn(face) === '' ? {} : { Font: { [FONT_NAME]: font.font.ref } },
    });
    return scratch.context.register(form);
  }

  // The font's subset is known only when all of them are drawn, so nothing is copied until then.
  const drawn = redrawings.map(({ widget, face }) => {
    const { content } = face;
    if (content.kind === 'text' || content.kind === 'list') return { widget, normal: formOf(face) };
    const states = [OFF, content.onState ?? OFF].map((state) => [state, formOf(face, state)] as const);
    return { widget, state: content.state, states: new Map(states) };
  });
  await font.finish();

  const copy = objectCopier(scratch.context, update);
  for (const { widget, normal, state, states } of drawn) {
    const entries = update.dictionaryAt(...widget);
    // Widgets may share these dictionaries, so each gets copies of its own.
    const appearances = base.dictionary(entries.get('AP'))?.with({}) ?? dictionary();
    if (normal) appearances.set('N', copy(normal));
    if (states) {
      const byState = base.dictionary(appearances.get('N'))?.with({}) ?? dictionary();
      for (const [name, form] of states) if (!base.stream(byState.get(name))) byState.set(name, copy(form));
      appearances.set('N', byState);
      entries.set('AS', state);
    }
    entries.set('AP', appearances);
  }
}

function draw(face: Face, font: EmbeddedFont, state?: string): PDFOperator[] {
  const { content, borderWidth, fontSize } = face;
  const [width, height] = face.rotation % 180 === 90 ? [face.height, face.width] : [face.width, face.height];
  const textColour = colourOf(face.textColour) ?? grayscale(0);
  const frame = {
    x: borderWidth / 2,
    y: borderWidth / 2,
    width: width - borderWidth,
    height: height - borderWidth,
    borderWidth,
    color: colourOf(face.background),
    borderColor: colourOf(face.border),
  };
  const room = { width, height, margin: borderWidth, fontSize };
  const lettering = ({ size, lines }: PlacedText): Parameters<typeof drawOptionList>[0] => ({
    ...frame,
    font: FONT_NAME,
    fontSize: size,
    textColor: textColour,
    textLines: lines.map(({ text, x, y }) => ({ encoded: font.encode(text), x, y, height: size })),
    lineHeight: size * LEADING,
    selectedLines: [],
    selectedColor: SELECTION,
    padding: 0,
  });

  if (state === undefined && wordsOn(face) === '') return drawRectangle({ ...frame, ...UPRIGHT });
  const filled = state !== OFF;
  switch (content.kind) {
    case 'text':
      return drawTextField(lettering(placeText(content, room)));
    case 'list': {
      const placed = placeList(content, room);
      return drawOptionList({ ...lettering(placed), selectedLines: placed.selected });
    }
    case 'checkbox':
      return drawCheckBox({ ...frame, filled, thickness: 1.5, markColor: textColour });
    case 'radio':
      return drawRadioButton({ ...frame, x: width / 2, y: height / 2, filled, dotColor: textColour });
  }
}

function colourOf(components: number[]): Color | undefined {
  return componentsToColor(components.map((component) => Math.min(1, Math.max(0, component))));
}
