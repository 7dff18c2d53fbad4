import type { Translation } from '../../../electron/api/catalogue.ts';
import type * as en from '../en/settings.ts';

export const text: Translation<typeof en.text> = {
  'settings-about': 'О программе',
  'settings-add-driver': 'Добавить драйвер…',
  'settings-appearance': 'Оформление',
  'settings-bad-address': 'Не сохранено. Адрес должен начинаться с http:// или https://.',
  'settings-bad-oid': 'Не сохранено. Укажите числа через точку, например 1.2.3.4.',
  'settings-dark': 'Тёмная',
  'settings-diagnostics': 'Скопировать диагностику',
  'settings-driver-by-command': 'Из браузера добавить драйвер нельзя. Выполните в терминале:',
  'settings-driver-failed': 'Не загружен',
  'settings-driver-loaded': 'Загружен',
  'settings-drivers': 'Драйверы токенов',
  'settings-language': 'Язык',
  'settings-light': 'Светлая',
  'settings-locked': 'Задано администратором.',
  'settings-network': 'Сеть и метки времени',
  'settings-no-driver':
    'Драйверы не найдены. Установите драйвер производителя токена или добавьте его здесь, если он лежит в необычном месте.',
  'settings-not-certified':
    'Pechat не является сертифицированным средством криптографической защиты и не определяет, квалифицированная ли подпись.',
  'settings-offline': 'Работать без сети',
  'settings-offline-hint':
    'Pechat не устанавливает соединений: ни для проверки отзыва, ни для меток времени.',
  'settings-proxy': 'Прокси-сервер',
  'settings-proxy-hint': 'Адрес или «none» (без прокси). Если поле пусто, действует прокси системы.',
  'settings-revocation': 'Если статус отзыва получить не удалось',
  'settings-revocation-off': 'Не проверять отзыв',
  'settings-revocation-require': 'Считать результат неопределённым',
  'settings-revocation-try': 'Предупредить и принять подпись',
  'settings-stamp': 'Штамп',
  'settings-system': 'Как в системе',
  'settings-system-roots': 'Доверять и корневым сертификатам системы',
  'settings-system-roots-hint': 'Они предназначены для сайтов и могут не подходить для ваших документов.',
  'settings-theme': 'Тема',
  'settings-tsa': 'Служба меток времени',
  'settings-tsa-hint': 'Адрес службы RFC 3161. Нужен для уровней T, LT и LTA.',
  'settings-tsa-policy': 'Политика меток времени',
  'settings-tsa-policy-hint': 'Оставьте пустым, если служба её не требует.',
  'settings-verification': 'Проверка подписей',
};
