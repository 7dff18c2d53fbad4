// Reads a machine-readable power of attorney (МЧД) in the unified format, EMCHD_1.
import { failure } from '../../../api/errors.ts';
import { parseXml } from '../../xml/parse.ts';
import {
  attributeOf,
  childAt,
  childrenNamed,
  descendantsOf,
  elementsOf,
  isNamed,
  rootOf,
  textOf,
  type XmlElement,
} from '../../xml/tree.ts';

const EMCHD = 'urn://x-artefacts/EMCHD_1';
/** `ПрПередов`: how many times over it may be passed on. */
const PASSINGS: Record<string, number> = { '2': 1, '3': Infinity };
const JOINTLY = '2';

/** A person, a company, or a person who acts for a company. Numbers are digits alone. */
export interface Party {
  name: string;
  inn?: string;
  snils?: string;
  innLe?: string;
  ogrn?: string;
}

export interface Power {
  number: string;
  from: string;
  until: string;
  /** Of one that was passed on: those who gave the first. */
  principals: Party[];
  /** Who gives this very power: for each grantor, those who may sign for it. */
  grantors: { signers: Party[]; signJointly: boolean }[];
  representatives: Party[];
  actJointly: boolean;
  powers: { code?: string; text: string }[];
  passings: number;
  isPassedOn: boolean;
  parent?: string;
}

export function readPower(bytes: Buffer): Power {
  const root = rootOf(parseXml(bytes));
  const [direct, passedOn] = ['Довер', 'Передов'].map((name) => childAt(root, EMCHD, 'Документ', name));
  const body = direct ?? passedOn;
  const terms = childAt(body, EMCHD, direct ? 'СвДов' : 'СвПереДовер');
  const [number, from = '', until = ''] = ['НомДовер', 'ДатаВыдДовер', 'СрокДейст'].map((name) =>
    attributeOf(terms, name)?.trim(),
  );
  const isDated = [from, until].every((day) => /^\d{4}-\d\d-\d\d/.test(day));
  if (!isNamed(root, EMCHD, 'Доверенность') || !number || !isDated || (direct && passedOn))
    throw failure('power-unreadable');

  const first = childAt(passedOn, EMCHD, 'СвПервДовер');
  const grantors = direct
    ? partiesIn(body, 'СвДоверит', 'Доверит')
    : partiesIn(body, 'СвПередПолн', 'ПередПолн');
  const scope = childAt(body, EMCHD, 'СвПолн');
  return {
    number: number.toLowerCase(),
    from: from.slice(0, 10),
    until: until.slice(0, 10),
    principals: (direct ? grantors : partiesIn(first, 'СвДоверПерв', 'ДоверитПерв')).map((one) =>
      readParty(childAt(one, EMCHD, 'СвРосОрг') ?? one),
    ),
    grantors: grantors.map(readGrantor),
    representatives: partiesIn(body, direct ? 'СвУпПред' : 'СвПолучПолн', 'Пред').map(readParty),
    actJointly: attributeOf(scope, 'ПрСовмПолн') === JOINTLY,
    powers: elementsOf(scope).map(readGrant),
    passings: PASSINGS[Number(attributeOf(terms, 'ПрПередов'))] ?? 0,
    isPassedOn: !direct,
    parent: (attributeOf(first, 'НомДоверN') ?? attributeOf(first, 'НомДоверПерв'))?.trim().toLowerCase(),
  };
}

function partiesIn(parent: XmlElement | undefined, record: string, holder: string): XmlElement[] {
  return childrenNamed(parent, EMCHD, record).flatMap((one) => elementsOf(childAt(one, EMCHD, holder)));
}

function readParty(element: XmlElement): Party {
  const digits = (name: string): string | undefined =>
    attributeOf(element, name)?.replace(/\D/g, '') || undefined;
  const [fullName] = descendantsOf(element, ({ localName }) => localName === 'ФИО');
  const person = ['Фамилия', 'Имя', 'Отчество']
    .flatMap((part) => attributeOf(fullName, part) ?? [])
    .join(' ');
  const named = element.attributes.find(({ localName }) => localName.startsWith('Наим'))?.value;
  return {
    name: named ?? person,
    inn: digits('ИННФЛ'),
    snils: digits('СНИЛС'),
    innLe: digits('ИННЮЛ'),
    ogrn: digits('ОГРН'),
  };
}

/** A company signs through its head, through the head of the company that manages it, or through a sole trader. */
function readGrantor(element: XmlElement): Power['grantors'][number] {
  const company = childAt(element, EMCHD, 'СвРосОрг');
  if (!company) return { signers: [readParty(element)], signJointly: false };
  const heads = childrenNamed(element, EMCHD, 'ЛицоБезДов');
  const actingFor = (firm: XmlElement, holder: XmlElement): Party[] =>
    childrenNamed(holder, EMCHD, 'СвФЛ').map((person) => {
      const { innLe, ogrn } = readParty(firm);
      return { ...readParty(person), innLe, ogrn };
    });
  const signers = heads.flatMap((head) => {
    const managing = childAt(head, EMCHD, 'СВЮЛ');
    const firm = childAt(managing, EMCHD, 'СвЮЛЕИО');
    return [
      ...actingFor(company, head),
      ...(managing && firm ? actingFor(firm, managing) : []),
      ...childrenNamed(head, EMCHD, 'СвИП').map(readParty),
    ];
  });
  return { signers, signJointly: heads.some((head) => attributeOf(head, 'ПолнЮЛ') === JOINTLY) };
}

/** A coded power is shown with its limits, such as a highest sum. */
function readGrant(element: XmlElement): Power['powers'][number] {
  const code = attributeOf(element, 'КодПолн');
  if (code === undefined) return { text: textOf(element).trim() };
  const limits = childrenNamed(element, EMCHD, 'ОгрСвПолн').map((limit) => {
    const value = attributeOf(limit, 'НаимЗначОгр') ?? textOf(limit).trim();
    return [attributeOf(limit, 'НаимОгр'), value].filter(Boolean).join(': ');
  });
  const name = attributeOf(element, 'НаимПолн') ?? code;
  return { code, text: limits.length > 0 ? `${name} (${limits.join('; ')})` : name };
}
