// Changes to XML that mostly leave it well-formed, so that they reach the signature's checks.
import type { Mutation, Random } from './random.ts';
import { textMutation } from './text.ts';

const WORDS = [
  '<!--x-->',
  '<![CDATA[9]]>',
  '<?p?>',
  '&#13;',
  '&e;',
  '<Sum>900</Sum>',
  '<!DOCTYPE a>',
  ' Id="order"',
  ' xmlns=""',
  ' xmlns:ds="urn:я"',
  ' xml:base="/"',
  '#xpointer(/)',
  '//*',
  '[1]',
  'not(',
  'here()',
];
const asText = textMutation(WORDS);

/** Where some element starts and ends. */
function pickElement(text: string, random: Random): [number, number] {
  const tags = [...text.matchAll(/<([\w:]+)[^<>]*>/g)];
  if (tags.length === 0) return [0, 0];
  const { 0: tag, 1: name, index } = random.pick(tags);
  const end = tag.endsWith('/>') ? -1 : text.indexOf(`</${name}>`, index);
  return [index, end === -1 ? index + tag.length : end + name!.length + 3];
}

function rearrange(text: string, random: Random) {
  const [start, end] = pickElement(text, random);
  const [element, rest] = [text.slice(start, end), text.slice(0, start) + text.slice(end)];
  const inserted = (into: string, addition: string) => {
    const place = random.pick([0, ...[...into.matchAll(/>/g)].map(({ index }) => index + 1)]);
    return into.slice(0, place) + addition + into.slice(place);
  };
  const values = [...text.matchAll(/"[^"<>]*"/g)].map(([value]) => value).concat('""');
  return random.pick([
    () => rest,
    () => inserted(rest, element),
    () => inserted(text, element),
    () => inserted(text, element.replace('100', '900')),
    () => inserted(text, random.pick(WORDS)),
    () => `${text.slice(0, start)}<Wrapper>${element}</Wrapper>${text.slice(end)}`,
    () => text.replace(random.pick(values), () => random.pick(values)),
  ])();
}

export const mutateXml: Mutation = (bytes, random) => {
  const rounds = random.pick([0, 1, 1, 1, 2, 3]);
  if (rounds === 0) return asText(bytes, random);
  let text = bytes.toString();
  for (let round = 0; round < rounds; round++) text = rearrange(text, random);
  return Buffer.from(text);
};
