import type { Translation } from '../../../electron/api/catalogue.ts';
import type * as en from '../en/welcome.ts';

export const text: Translation<typeof en.text> = {
  'practice-create': 'Создать',
  'practice-default-name': 'Учебный подписант',
  'practice-gost': 'ГОСТ Р 34.10-2012',
  'practice-name': 'Имя на штампе',
  'practice-password': 'Пароль',
  'practice-rsa': 'RSA (известен большинству программ)',
  'practice-text':
    'Учебный ключ не удостоверяет личность, ему доверяет только этот компьютер, а его штампы помечены как учебные.',
  'welcome-add': 'Добавление ключа',
  'welcome-container': 'Ключ КриптоПро',
  'welcome-container-added': 'Ключевой контейнер «{name}» добавлен. Он остаётся на своём месте.',
  'welcome-container-text': 'Папка вида name.000. На флешке она найдётся сама.',
  'welcome-file': 'Импортировать ключ',
  'welcome-file-certificate': 'Выбрать его сертификат…',
  'welcome-file-password': 'Pechat хранит ключ под этим паролем. Если у файла пароля нет, придумайте его.',
  'welcome-file-text': 'Файл .p12 или .pfx от удостоверяющего центра.',
  'welcome-import': 'Импортировать',
  'welcome-no-certificate':
    'Ключ сохранён, но для подписания нужно импортировать его сертификат в разделе «Сертификаты».',
  'welcome-practice': 'Создать учебный ключ',
  'welcome-practice-text': 'Попробуйте подписать образец документа. Это быстро.',
  'welcome-ready': 'Теперь можно подписывать от имени: {name}.',
  'welcome-text': 'Для проверки чужих подписей ключ не нужен.',
  'welcome-title': 'Для подписания нужен ключ',
  'welcome-token': 'Подключить токен',
  'welcome-token-empty':
    'Токен подключён, но на нём нет ключа с сертификатом. Запросите или импортируйте его в разделе «Сертификаты».',
  'welcome-token-text': 'Рутокен, JaCarta или другой токен либо карта с PKCS#11.',
  'welcome-token-waiting': 'Подключите токен. Он появится здесь сам, если установлен его драйвер.',
};
