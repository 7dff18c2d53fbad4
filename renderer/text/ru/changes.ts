import type { Translation } from '../../../electron/api/catalogue.ts';
import type * as en from '../en/changes.ts';

export const text: Translation<typeof en.text> = {
  'changes-as-signed': 'Страница {page} при подписании',
  'changes-enlarge': 'Крупнее',
  'changes-findings': 'Изменения после этой подписи',
  'changes-now': 'Страница {page} сейчас',
  'changes-outlined': 'Различия обведены красным. Выбранное изменение выделено голубым.',
  'changes-title': 'Что изменилось',
  'changes-unseen':
    'Pechat рисует эту страницу в обоих случаях одинаково. Другие программы могут показать иное.',
};
