import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/network.ts';

export const errors: Translation<typeof en.errors> = {
  'network-failed': 'Не удалось связаться с {url} ({reason}). Проверьте адрес, подключение и прокси-сервер.',
  'network-forbidden':
    'Pechat не подключается к {url}: это локальный для канала или зарезервированный адрес.',
  'network-proxy-kind':
    'Система обращается к {url} через прокси {kind}, с которым Pechat не работает. Укажите в настройках прокси HTTP.',
  'network-proxy-unauthorised':
    'Прокси-сервер требует имя пользователя и пароль для доступа к {url} (HTTP 407). Проверьте их в адресе прокси-сервера.',
  'network-redirects': 'Адрес {url} перенаправляет запрос более {limit} раз.',
  'network-status': 'Сервер {url} ответил ошибкой HTTP {status}.',
  'network-timeout': 'Сервер {url} не ответил за {seconds} с.',
  'network-too-large': 'Ответ от {url} больше {limit, number} байт — предела, который загружает Pechat.',
  'network-unauthorised': 'Сервер {url} отказал в доступе. Проверьте имя пользователя и пароль.',
  'network-url': '«{url}» не является адресом HTTP или HTTPS.',
  'status-ldap-only':
    'Его список отзыва публикуется только по LDAP, а Pechat этот протокол не использует. Запросите список у удостоверяющего центра и загрузите его.',
  'status-offline': 'Подключитесь к сети или загрузите действующий список отзыва его удостоверяющего центра.',
  'status-unusable':
    'Ответ от {url} устарел, относится к другому сертификату или имеет подпись, на которую нельзя положиться.',
};
