import type { Translation } from '../../../electron/api/catalogue.ts';
import type * as en from '../en/shell.ts';

export const text: Translation<typeof en.text> = {
  'launch-encrypted': 'Зашифровано: {count} из {total}. Файлы сохранены рядом с исходными.',
  'launch-files': '{count, plural, one {# файл} few {# файла} other {# файлов}}',
  'screen-archive': 'Архив',
  'screen-certificates': 'Сертификаты',
  'screen-documents': 'Документы',
  'screen-settings': 'Настройки',
  'screen-verify': 'Проверка',
  'shell-diagnostics-copied':
    'Диагностика скопирована. В ней нет PIN-кодов, ключей, имён файлов и документов.',
  'shell-drop': 'Отпустите файлы или папки здесь',
  'shell-engine-restarted': 'Ядро Pechat остановилось и было перезапущено. Ваши файлы остались открытыми.',
  'shell-messages': 'Сообщения',
  'shell-screens': 'Разделы',
  'shell-uploading': 'Чтение файлов…',
};
