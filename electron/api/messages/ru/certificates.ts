import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/certificates.ts';

export const errors: Translation<typeof en.errors> = {
  'certificate-ambiguous': 'Подходят несколько сертификатов: {certificates}. Укажите отпечаток нужного.',
  'certificate-keyless':
    'В хранилище нет ключа для сертификата «{name}». Если ключ на токене, импортируйте сертификат туда; если сертификат чужой — в категорию «прочие» (other).',
  'certificate-keyless-on-token':
    'На токене «{token}» нет ключа для сертификата «{name}». Возьмите токен, на котором создавался запрос; если сертификат чужой, импортируйте его в категорию «прочие» (other).',
  'certificate-not-found': 'Нет сертификата «{which}». Если он на токене, подключите токен.',
  'certificate-not-of-key':
    'Сертификат «{name}» выдан на другой ключ. Выберите сертификат, выданный на этот ключ.',
  'request-absent':
    'В файле нет запроса на сертификат. Выберите файл PKCS#10, обычно с расширением .csr или .req.',
  'subject-country': 'Запишите страну двумя латинскими буквами, например RU.',
  'subject-email': 'Запишите адрес почты латиницей, в виде name@example.org.',
  'subject-empty': 'Субъект не указан. Укажите хотя бы имя владельца, например «CN=Имя».',
  'subject-field-characters': 'В поле {label} есть недопустимый символ. Уберите его.',
  'subject-field-empty': 'Поле {label} пусто. Заполните или уберите его.',
  'subject-field-long': 'Поле {label} длиннее {limit} символов. Сократите его.',
  'subject-field-unknown': 'У субъекта не бывает поля «{label}». Укажите OID или одно из: {known}.',
  'subject-malformed': 'Запишите субъект в виде «CN=Имя,O=Организация».',
  'subject-number-check': 'Контрольное число {number} не сходится. Проверьте, нет ли опечатки.',
  'subject-number-length': 'В {number} должно быть {lengths} цифр. Проверьте номер.',
};

export const damage: Translation<typeof en.damage> = {
  'request-forged':
    'Подпись запроса не соответствует его ключу: запрос повреждён или изменён. Попросите новый.',
};

export const phrases: Translation<typeof en.phrases> = {
  'ask-delete-certificate': 'Удалить сертификат «{name}»? [д/Н] ',
  'category-authority': 'удостоверяющий центр',
  'category-other': 'прочий',
  'category-user': 'личный',
  'certificate-critical': 'критическое',
  'certificate-deleted': 'Сертификат «{name}» удалён.',
  'certificate-field-issuer': 'Издатель',
  'certificate-field-key': 'Ключ',
  'certificate-field-purposes': 'Назначение',
  'certificate-field-serial': 'Серийный номер',
  'certificate-field-signature': 'Алгоритм подписи',
  'certificate-field-subject': 'Субъект',
  'certificate-field-validity': 'Действует',
  'certificate-none': 'Сертификатов пока нет. Импортируйте сертификат или подключите токен.',
  'help-cert': 'работа с сертификатами',
  'help-cert-category': 'user (привязан к ключу), authority или other',
  'help-cert-delete': 'удалить сертификат, оставив ключ',
  'help-cert-encoding': 'форма записи',
  'help-cert-export': 'записать сертификат в файл или в стандартный вывод',
  'help-cert-import': 'поместить сертификат в хранилище или на токен',
  'help-cert-list': 'перечислить сертификаты в хранилище и на токенах',
  'help-cert-request': 'создать запрос PKCS#10 на сертификат ключа',
  'help-cert-show': 'показать сертификат по файлу, отпечатку или имени',
  'help-cert-subject': 'владелец в виде «CN=Имя,O=Организация,INN=…»',
  'number-INN': 'ИНН',
  'number-INNLE': 'ИНН организации',
  'number-OGRN': 'ОГРН',
  'number-OGRNIP': 'ОГРНИП',
  'number-SNILS': 'СНИЛС',
};
