import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/pki.ts';

export const errors: Translation<typeof en.errors> = {
  'certificate-absent': 'В файле нет сертификата.',
  'certificate-in-signature':
    'Это подписанное сообщение. Чтобы доверять сертификатам из него, укажите сам файл, а не папку.',
  'certificate-malformed': 'Сертификат повреждён.',
  'certificate-no-key-id':
    'В сертификате «{name}» нет идентификатора ключа, по которому на него можно сослаться.',
  'cms-not-signed': 'Это сообщение CMS, но не подписанное.',
  'crl-absent': 'В файле нет списка отзыва.',
  'crl-malformed': 'Список отзыва повреждён.',
  'no-room-for-signature':
    'В файле уже столько подписей, меток времени или редакций, сколько Pechat может проверить ({limit, number}), и добавить ещё нельзя. Подпишите его целиком откреплённой подписью.',
  'ocsp-refused': 'Служба статусов отклонила запрос (код OCSP {status}).',
  'timestamp-refused': 'Служба меток времени отклонила запрос ({reason}).',
  'too-many-signatures': 'В файле больше {limit, number} подписей — предела, который проверяет Pechat.',
};

export const phrases: Translation<typeof en.phrases> = {
  'download-progress': 'Загрузка: {received, number} КБ с {url}',
  'download-progress-of': 'Загрузка: {received, number} из {total, number} КБ с {url}',
  'purpose-code': 'Подписание программ',
  'purpose-encryption': 'Получение зашифрованных документов',
  'purpose-issuing': 'Выпуск сертификатов',
  'purpose-logging-in': 'Вход в системы',
  'purpose-mail': 'Защита почты',
  'purpose-ocsp': 'Ответы о статусе сертификатов',
  'purpose-other': 'Другое назначение ({oid})',
  'purpose-revoking': 'Подписание списков отзыва',
  'purpose-server': 'Подтверждение подлинности сервера',
  'purpose-signing': 'Подписание документов',
  'purpose-timestamps': 'Выдача меток времени',
};
