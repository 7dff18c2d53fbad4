// Machine-readable powers of attorney (МЧД) for tests, and the people in them.
import { daysFromNow } from './pki.ts';

export const PEOPLE = {
  head: { inn: '770000000156', snils: '11223344595', surname: 'Директоров' },
  clerk: { inn: '770000000220', snils: '11223344696', surname: 'Первый' },
  deputy: { inn: '770000000300', snils: '11223344797', surname: 'Второй' },
};
type Person = (typeof PEOPLE)['head'];

export const OGRN = '1027700000019';
const COMPANY = `НаимОрг="ООО Тест" ИННЮЛ="7700000016" ОГРН="${OGRN}"`;

export const subjectOf = ({ inn, snils, surname }: Person) => `/CN=${surname}/INN=${inn}/SNILS=${snils}`;

export interface PowerOrder {
  number?: string;
  to?: Person;
  /** In days from now. */
  term?: [number, number];
  passing?: 1 | 2 | 3;
  code?: string;
  jointly?: boolean;
  passedOn?: { by: Person; parent: string };
}

const day = (days: number) => daysFromNow(days).toISOString().slice(0, 10);
const person = (tag: string, { inn, snils, surname }: Person) =>
  `<${tag} ИННФЛ="${inn}" СНИЛС="${snils.replace(/(...)(...)(...)/, '$1-$2-$3 ')}"><СведФЛ><ФИО Фамилия="${surname}" Имя="Тест"/></СведФЛ></${tag}>`;

export function powerXml({
  number = 'a1',
  to = PEOPLE.clerk,
  term = [-20, 20],
  passing = 1,
  code = '01',
  jointly,
  passedOn,
}: PowerOrder = {}) {
  const terms = `ПрПередов="${passing}" НомДовер="${number}" ДатаВыдДовер="${day(term[0])}" СрокДейст="${day(term[1])}"`;
  const representative = `<Пред>${person('СведФизЛ', to)}</Пред>`;
  const scope = `<СвПолн ПрСовмПолн="${jointly ? 2 : 1}"><МашПолн КодПолн="${code}" НаимПолн="Подписывать акты"/></СвПолн>`;
  const body = passedOn
    ? `<Передов>
        <СвПервДовер НомДоверN="${passedOn.parent}"><СвДоверПерв><ДоверитПерв><РосОргДовер ${COMPANY}/></ДоверитПерв></СвДоверПерв></СвПервДовер>
        <СвПереДовер ${terms}/><СвПередПолн><ПередПолн>${person('ФЛПерПолн', passedOn.by)}</ПередПолн></СвПередПолн>
        <СвПолучПолн>${representative}</СвПолучПолн>${scope}
      </Передов>`
    : `<Довер>
        <СвДов ${terms}/>
        <СвДоверит><Доверит><РосОргДовер><СвРосОрг ${COMPANY}/><ЛицоБезДов ПолнЮЛ="1">${person('СвФЛ', PEOPLE.head)}</ЛицоБезДов></РосОргДовер></Доверит></СвДоверит>
        <СвУпПред>${representative}</СвУпПред>${scope}
      </Довер>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<Доверенность xmlns="urn://x-artefacts/EMCHD_1"><Документ>${body}</Документ></Доверенность>`;
}
