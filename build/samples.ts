// Writes the sample documents in resources/samples. Run it after changing their text: `node build/samples.ts`.
import { writeFileSync } from 'node:fs';
import { layOutPdf, type Block } from '../electron/engine/pdf/drawing/layout.ts';

const TEXTS = {
  en: {
    title: 'Certificate of acceptance',
    subtitle: 'A sample for trying Pechat. It binds nobody to anything.',
    facts: [
      ['Number', '1/2026'],
      ['Supplier', 'Example Office Supplies'],
      ['Customer', 'Example Records Office'],
    ],
    statement:
      'The supplier has delivered the goods below. The customer has checked them, and accepts them in full.',
    header: ['No.', 'Item', 'Quantity', 'Price', 'Amount'],
    rows: [
      ['1', 'Archive box, acid-free board', '40', '3.50', '140.00'],
      ['2', 'Paper, A4, ream', '25', '4.80', '120.00'],
      ['3', 'Label, self-adhesive, pack of 100', '10', '2.40', '24.00'],
    ],
    total: ['Total', '284.00'],
    heading: 'What to try',
    steps: [
      'Sign this document. You can drag the stamp to any free place on the page.',
      'Look at the signature: who made it, when, and whether anything has changed since.',
      'Sign the result again. The first signature stays valid.',
      'File it in the archive, and find it by any word on this page.',
    ],
  },
  ru: {
    title: 'Акт приёма-передачи',
    subtitle: 'Образец для знакомства с Pechat. Он никого ни к чему не обязывает.',
    facts: [
      ['Номер', '1/2026'],
      ['Поставщик', 'Учебный поставщик канцелярских товаров'],
      ['Заказчик', 'Учебный архив'],
    ],
    statement:
      'Поставщик передал перечисленные ниже товары. Заказчик проверил их и принимает в полном объёме.',
    header: ['№', 'Наименование', 'Количество', 'Цена', 'Сумма'],
    rows: [
      ['1', 'Короб архивный из бескислотного картона', '40', '350,00', '14 000,00'],
      ['2', 'Бумага А4, пачка', '25', '480,00', '12 000,00'],
      ['3', 'Этикетки самоклеящиеся, 100 шт.', '10', '240,00', '2 400,00'],
    ],
    total: ['Итого', '28 400,00'],
    heading: 'Что попробовать',
    steps: [
      'Подпишите этот документ. Штамп можно перетащить на любое свободное место страницы.',
      'Откройте подпись: кто и когда её поставил и менялось ли что-нибудь с тех пор.',
      'Подпишите результат ещё раз. Первая подпись останется действительной.',
      'Поместите документ в архив и найдите его по любому слову с этой страницы.',
    ],
  },
};

for (const [language, text] of Object.entries(TEXTS)) {
  const { title, subtitle, facts, statement, header, rows, total, heading, steps } = text;
  const [label = '', sum = ''] = total;
  const blocks: Block[] = [
    { kind: 'heading', text: title },
    { kind: 'paragraph', text: { text: subtitle, tone: 'muted' } },
    { kind: 'space', height: 10 },
    { kind: 'facts', rows: facts.map(([name = '', value = '']) => [name, value]) },
    { kind: 'space', height: 10 },
    { kind: 'paragraph', text: statement },
    {
      kind: 'table',
      widths: [1, 8, 2.5, 2, 2],
      header,
      rows: [...rows, ['', { text: label, bold: true }, '', '', { text: sum, bold: true }]],
    },
    { kind: 'space', height: 14 },
    { kind: 'heading', level: 2, text: heading },
    ...steps.map((step, index): Block => ({ kind: 'paragraph', text: `${index + 1}. ${step}` })),
  ];
  const createdAt = new Date('2026-01-01T00:00:00Z');
  const path = new URL(`../resources/samples/sample.${language}.pdf`, import.meta.url);
  writeFileSync(path, await layOutPdf({ title, language, createdAt, footer: subtitle, blocks }));
}
