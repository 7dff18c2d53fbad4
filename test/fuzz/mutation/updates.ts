// Appends updates that a verifier might let pass: entries that it need not heed, new fields, and other spellings.
import { revise, type Objects } from '../../support/pdf.ts';
import { mutateBytes } from './bytes.ts';
import { changeObject, objectsIn, TOKEN } from './pdf.ts';
import type { Mutation, Random } from './random.ts';

/** Changes some of a file's objects, which are given by number. */
type Edit = (objects: Record<number, string>, random: Random) => void;

/** `@` stands for a reference to any object. */
const ENTRIES =
  `/P @ | /P null | /M (D:2030) | /NM (a) | /Popup @ | /Parent @ | /Kids [] | /Kids [@] | /Kids @ | /T (Amount) | /T ()
  /Type /Page | /Type /Pages | /Type /Annot | /Type /XObject | /Type /Other | /Type null | /Subtype /Popup | /Subtype /Link
  /Subtype /Widget | /Subtype /Square | /Subtype /FreeText | /Subtype /Text | /FT /Sig | /FT /Tx | /FT /Btn | /FT /Ch | /FT null
  /F 0 | /F 2 | /F 4 | /F 16 | /F 32 | /F 132 | /F 4.5 | /F @ | /F (4) | /Ff 1 | /Ff 8192 | /Ff 1.5 | /Ff @ | /StructParent 1
  /V (900) | /V /Off | /V null | /V @ | /DV (900) | /AS /Off | /AS /Yes | /AS null | /TU (900) | /Contents (900) | /MaxLen 1
  /AP << >> | /AP null | /AP << /N @ >> | /AP << /N << /Yes @ >> >> | /AP << /N null >> | /AP << /D @ >> | /AP << /N << >> >>
  /MK << /BG [1] >> | /MK << /BC [0] >> | /MK << /CA (900) >> | /MK << /R 90 >> | /MK << /I @ >> | /BS << /W 30 >> | /Border [0 0 30]
  /C [0 0 0] | /IC [1 1 1] | /CA 0 | /DA (/F1 30 Tf 1 g) | /DA (1 g 0 0 999 999 re f) | /DA null | /Q 2 | /DR << >> | /DR null
  /Rect [60 690 300 720] | /Rect [0 0 595 842] | /Rect [0 0 0 0] | /Rect [300 720 60 690] | /Rect [72 700 72 720] | /Rect @
  /NeedAppearances true | /NeedAppearances false | /NeedAppearances 1 | /SigFlags 0 | /Fields [] | /Fields [@] | /CO [@] | /XFA @
  /Version /1.0 | /Version /2.0 | /Extensions @ | /MarkInfo @ | /DSS @ | /Metadata @ | /PieceInfo @ | /Names << /AP @ >> | /OC @
  /Tabs /R | /StructParents 0 | /Annots [] | /Annots @ | /Rotate 0 | /Rotate 360 | /Rotate null | /CropBox [0 0 595 842] | /CropBox null
  /Resources null | /Resources << >> | /MediaBox null | /Count 1 | /Filter [] | /Filter null | /Filter /Crypt | /DecodeParms null | /DL 1`
    .split(/[|\n]/)
    .map((entry) => entry.trim());

const NEWCOMERS = [
  '/Subtype /Widget /FT /Sig /T (New) /F 4 /Rect [0 0 0 0]',
  '/Subtype /Widget /FT /Sig /T (New) /F 4 /Rect [60 690 300 720]',
  '/Subtype /Widget /T (New) /Rect [60 690 300 720]',
  '/Subtype /Popup /Rect [60 690 300 720]',
  '/FT /Sig /T (New)',
  '/T (New) /Kids []',
];

const anyNumber = (objects: Objects, random: Random) => Number(random.pick(Object.keys(objects)));
const freeNumber = (objects: Objects) => Math.max(...Object.keys(objects).map(Number)) + 1;

/** Sets an entry of the outer dictionary, in place of one with a simple value. */
function withEntry(text: string, objects: Objects, random: Random) {
  const entry = random.pick(ENTRIES).replace('@', `${anyNumber(objects, random)} 0 R`);
  const [key] = entry.split(' ');
  const former = new RegExp(`${key}\\b\\s*(\\d+ 0 R|[-\\d.]+|/\\w+|\\([^()]*\\)|\\[[^\\]]*\\]|<<[^<>]*>>)`);
  return text.replace(former, '').replace('<<', `<< ${entry}`);
}

const setEntry: Edit = (objects, random) => {
  const number = anyNumber(objects, random);
  objects[number] = withEntry(objects[number]!, objects, random);
};

const addNewcomer: Edit = (objects, random) => {
  const number = freeNumber(objects);
  let text = `<< /Type /Annot ${random.pick(NEWCOMERS)} >>`;
  for (let count = random.below(4); count > 0; count--) text = withEntry(text, objects, random);
  const lists = random.pick([
    /\/(Annots|Fields) ?\[/,
    /\/(Annots|Fields) ?\[/,
    /\/Fields ?\[/,
    /\/Annots ?\[/,
  ]);
  for (const [holder, held] of Object.entries(objects))
    objects[Number(holder)] = held.replace(lists, `$& ${number} 0 R `);
  objects[number] = text;
};

/** One of the references to an object is given a copy of it. */
const copyObject: Edit = (objects, random) => {
  const [number, copy] = [anyNumber(objects, random), freeNumber(objects)];
  const reference = new RegExp(`\\b${number} 0 R`, random.oneIn(2) ? 'g' : '');
  objects[copy] = objects[number]!;
  for (const [holder, held] of Object.entries(objects))
    if (!random.oneIn(4)) objects[Number(holder)] = held.replace(reference, `${copy} 0 R`);
};

/** Writes one token in a way that means the same, at least to some readers. */
const respell: Edit = (objects, random) => {
  const [number, free] = [anyNumber(objects, random), freeNumber(objects)];
  const text = objects[number]!;
  const { 0: token, index } = random.pick([...text.split('stream')[0]!.matchAll(TOKEN)]);
  const hex = (letters: string) => Buffer.from(letters, 'latin1').toString('hex');
  const spellings = [`${free} 0 R`, `${free} 0 R`, `${token}%\r`, `\0${token}`, `\v${token}`, `[${token}]`];
  if (/^[\d.]+$/.test(token))
    spellings.push(`+${token}`, `0${token}`, `${token}.`, `${token}.0`, `--${token}`, `${token}e0`);
  if (token.startsWith('/'))
    spellings.push(`/#${hex(token[1] ?? '')}${token.slice(2)}`, `${token}#`, `${token}\0`);
  if (token.startsWith('(')) spellings.push(`<${hex(token.slice(1, -1))}>`, `(\\\n${token.slice(1)}`);
  objects[free] = token;
  objects[number] = text.slice(0, index) + random.pick(spellings) + text.slice(index + token.length);
};

const changeAnyhow: Edit = (objects, random) => {
  const number = anyNumber(objects, random);
  objects[number] = changeObject(objects[number]!, random);
};

export const appendUpdate: Mutation = (bytes, random) => {
  const signed = objectsIn(bytes);
  const objects = { ...signed };
  const edits = [
    setEntry,
    setEntry,
    setEntry,
    addNewcomer,
    addNewcomer,
    copyObject,
    respell,
    respell,
    changeAnyhow,
  ];
  for (let count = random.few(); count > 0; count--) random.pick(edits)(objects, random);

  const isWritten = ([number, text]: [string, string]) => text !== signed[Number(number)] || random.oneIn(30);
  const update = revise(bytes, Object.fromEntries(Object.entries(objects).filter(isWritten))).subarray(
    bytes.length,
  );
  return Buffer.concat([bytes, random.oneIn(4) ? mutateBytes(update, random) : update]);
};
