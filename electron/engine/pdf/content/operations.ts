// The operators of a content stream, each with its operands (ISO 32000-2 §7.8.2).
import type { Value } from '../syntax/objects.ts';
import { isSpace, Keyword, Parser, type Meter } from '../syntax/parser.ts';

export interface Operation {
  operator: string;
  operands: Value[];
  /** If not, each viewer guesses what was meant. */
  isWellFormed: boolean;
}

/** By how many operands they take (Annex A). */
const OPERATORS = [
  'b B b* B* BI BT BX EMC ET EX f F f* h n q Q s S T* W W*',
  "BMC cs CS Do g G gs i j J M MP ri sh Tc Tj TJ TL Tr Ts Tw Tz w '",
  'BDC d DP l m Td TD Tf',
  'rg RG "',
  'k K re v y',
  '',
  'c cm Tm',
];
const OPERAND_COUNTS = new Map(
  OPERATORS.flatMap((names, count) => names.split(' ').map((name) => [name, count] as const)),
);
const TAKES_ANY = /^(scn?|SCN?|ID)$/;
const TAKES_NUMBERS = /^([cgGjkKlmMvwy]|cm|re|rg|RG|sc|SC|Tr)$/;

export function* readOperations(content: Buffer, meter: Meter): Generator<Operation> {
  const parser = new Parser(content, { meter });
  for (let operands: Value[] = []; ;) {
    const token = parser.next();
    if (!(token instanceof Keyword)) {
      operands.push(token);
      continue;
    }
    if (token.word === '') return;
    if (token.word === 'ID') skipInlineImage(parser);
    yield { operator: token.word, operands, isWellFormed: !parser.irregular && takes(token.word, operands) };
    operands = [];
  }
}

function takes(operator: string, operands: Value[]): boolean {
  if (TAKES_NUMBERS.test(operator) && operands.some((one) => typeof one !== 'number')) return false;
  return TAKES_ANY.test(operator) || OPERAND_COUNTS.get(operator) === operands.length;
}

/** §8.9.7: nothing but a lone `EI`, followed by ordinary text, shows where the data ends. */
function skipInlineImage(parser: Parser): void {
  const { bytes } = parser;
  let at = bytes.indexOf('EI', parser.position);
  const isEnd = (): boolean =>
    isSpace(bytes[at - 1]) && /^(\s[\s -~]*)?$/.test(bytes.toString('latin1', at + 2, at + 12));
  while (at >= 0 && !isEnd()) at = bytes.indexOf('EI', at + 1);
  parser.position = at < 0 ? bytes.length : at + 2;
}
