import type { Translation } from '../../../electron/api/catalogue.ts';
import type * as en from '../en/parts.ts';

export const text: Translation<typeof en.text> = {
  'parts-back': 'Назад к списку',
  'parts-changed': 'Изменено',
  'parts-documents':
    '{count, plural, =0 {Внутри нет документов} one {Внутри # документ} few {Внутри # документа} many {Внутри # документов} other {Внутри # документа}}',
  'parts-label': 'Содержимое файла',
  'parts-more': 'Показаны только первые {count, number}. Чтобы увидеть остальные, сохраните все документы.',
  'parts-save-all': 'Сохранить все документы…',
  'parts-saved':
    '{count, plural, one {Сохранён # документ} few {Сохранено # документа} many {Сохранено # документов} other {Сохранено # документа}}',
  'parts-shown-changed': 'Он изменён после подписания.',
  'parts-shown-unsigned': 'Его не охватывает ни одна подпись.',
  'parts-signature': 'Подпись',
  'parts-signed': 'Подписано',
  'parts-unsigned': 'Не подписано',
  'parts-xml': 'XML с отметками о том, что подписано',
  'parts-xml-cut':
    'Показано только начало XML. Неподписанные части, которые стоят дальше, названы в проверках.',
  'scope-more': 'и ещё {count, number}',
  'scope-title': 'Что подписано',
  'scope-unchecked': 'Не проверено',
};
