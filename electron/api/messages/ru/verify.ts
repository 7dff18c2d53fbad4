import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/verify.ts';

export const errors: Translation<typeof en.errors> = {
  'cms-encrypted': 'Файл зашифрован. Расшифруйте его и проверьте содержимое.',
  'file-unusable': 'Файл «{path}» использовать нельзя. {reason}',
  'folder-too-large':
    'В папке «{path}» больше {limit, number} файлов — столько Pechat за один раз не обрабатывает.',
  'folder-unlisted': 'В самом файле подписи нет, а искать её в его папке не удалось. {reason}',
  'mime-malformed': 'Письмо не соответствует формату S/MIME.',
  'mime-too-many-parts': 'В письме больше {limit, number} частей — предела, который читает Pechat.',
  'mime-truncated': 'Письмо обрывается до конца последней части: вероятно, оно сохранено не полностью.',
  'nothing-to-verify': 'Там нет файлов для проверки.',
  'office-encrypted': 'Этот документ Office защищён паролем, поэтому Pechat не видит, подписан ли он.',
  'pdf-name-only': 'Файл назван как PDF, но им не является.',
  'signature-beside-damaged': 'Его подпись «{name}» повреждена. {reason}',
  'signature-beside-unreadable': 'Не удалось прочитать его подпись «{name}». {reason}',
  'signature-file-unknown':
    'Файл назван как подпись, но подписи, которую мог бы прочитать Pechat, в нём нет. Возможно, он повреждён или создан не в формате CMS.',
  'trust-ambiguous':
    'Под «{which}» подходит несколько записей в хранилище доверия. Укажите отпечаток полнее.',
  'trust-fingerprint-absent':
    'В этих файлах нет ничего с отпечатком {fingerprint}, поэтому ничего не добавлено.',
  'trust-not-found': 'В хранилище доверия нет записи «{which}».',
  'zip-damaged': 'ZIP-архив повреждён.',
  'zip-encrypted': 'Этот файл в ZIP-архиве защищён паролем. Сначала распакуйте его.',
  'zip-method':
    'Этот файл в ZIP-архиве сжат методом, которого Pechat не читает ({method}). Сначала распакуйте его.',
  'zip-too-deep':
    'Глубина вложения ZIP-архивов больше {limit}. Распакуйте этот архив сами и проверьте папку.',
  'zip-too-large':
    'При распаковке получилось бы больше {limit, number} байт. Распакуйте архив сами и проверьте папку.',
  'zip-too-many-members': 'В ZIP-архиве больше {limit, number} файлов — предела, который читает Pechat.',
};

export const phrases: Translation<typeof en.phrases> = {
  'help-trust': 'доверенные сертификаты и загруженные списки отзыва',
  'help-trust-add': 'добавить сертификаты и списки отзыва из этих файлов и папок',
  'help-trust-fingerprint': 'добавить только то, что имеет этот отпечаток',
  'help-trust-list': 'показать хранилище доверия',
  'help-trust-remove': 'удалить одну запись',
  'help-verify': 'проверить подписи в файлах, папках и ZIP-архивах',
  'help-verify-at': 'момент проверки, например 2026-03-01T12:00:00Z',
  'help-verify-cert': 'дополнительные сертификаты для построения цепочек, без доверия к ним',
  'help-verify-content': 'документ для откреплённой подписи',
  'help-verify-crl': 'использовать этот список отзыва',
  'help-verify-offline': 'не подключаться к сети',
  'help-verify-revocation': 'статус отзыва: пытаться узнать, требовать или не проверять',
  'help-verify-trust': 'на этот раз доверять и этим сертификатам',
  'line-anchor': '{name}, действует до {notAfter, date, medium}',
  'line-claimed-time': 'Время по часам подписанта: {time}',
  'line-crl': 'список отзыва «{name}» от {thisUpdate, date, medium}',
  'line-document': 'Документ: {path}',
  'line-inner': 'Внутри него, {path}',
  'line-proven-time': 'Подтверждённое время: {time}',
  'line-signature': 'Подпись «{name}»',
  'line-stated-time': 'Указанное время: {time}',
  'line-timestamp': 'Метка времени «{name}»',
  'moment-invalid': 'Укажите время в виде 2026-03-01 или 2026-03-01T12:00:00Z.',
  'prompt-trust': 'Сверьте отпечатки с надёжным источником. Добавить? [д/Н] ',
  'reason-inside': 'Внутри него, в «{name}»: {reason}',
  'signer-unknown': 'неизвестный подписант',
  'verdict-error': 'не удалось проверить',
  'verdict-indeterminate': 'не удаётся подтвердить',
  'verdict-invalid': 'недействительна',
  'verdict-unsigned': 'нет подписи',
  'verdict-valid': 'действительна',
};
