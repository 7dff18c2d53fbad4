import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/cryptopro.ts';

export const errors: Translation<typeof en.errors> = {
  'cryptopro-absent': 'Ключевого контейнера «{path}» нет на месте. Подключите его носитель и повторите.',
  'cryptopro-in-browser':
    'Браузер скопировал бы ключ, поэтому контейнер КриптоПро пропущен. Подключите его носитель, и он появится сам, или добавьте его в окне приложения.',
  'cryptopro-incomplete':
    'В ключевом контейнере «{path}» нет файла {file}. Возьмите оригинал или копию всей папки.',
  'cryptopro-layout':
    'В ключевом контейнере «{path}» файл {file} повреждён или имеет неизвестную Pechat структуру. Используйте этот ключ через КриптоПро CSP.',
  'cryptopro-not-added':
    '«{path}» не добавляли вручную. Контейнер в корне диска или в папке КриптоПро остаётся в списке, пока он там лежит.',
  'cryptopro-not-container':
    '«{path}» — не ключевой контейнер КриптоПро. Выберите папку с файлом header.key; её имя похоже на «name.000».',
  'cryptopro-password-wrong':
    'Неверный пароль ключевого контейнера «{name}». Проверьте раскладку клавиатуры и Caps Lock и повторите попытку.',
  'cryptopro-stays':
    'Pechat использует контейнер КриптоПро на месте и никогда не копирует, не экспортирует и не меняет его ключ. Для этого нужен КриптоПро CSP.',
};

export const phrases: Translation<typeof en.phrases> = {
  'help-key-add-container': 'добавить папку контейнера КриптоПро в список ключей, не копируя её',
  'help-key-remove-container': 'убрать добавленный контейнер из списка',
};
