import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/tokens.ts';

export const errors: Translation<typeof en.errors> = {
  'admin-pin-incorrect':
    'Неверный PIN-код администратора токена «{token}». Попыток немного: проверьте код, прежде чем повторять.',
  'admin-pin-locked':
    'PIN-код администратора токена «{token}» заблокирован. Сбросить токен можно только утилитой производителя, при этом ключи будут стёрты.',
  'admin-pin-needed': 'Нужен PIN-код администратора токена «{token}». Введите его.',
  'driver-architecture':
    'Драйвер «{path}» собран для архитектуры {built}, а нужна {needed}. Установите подходящую версию драйвера.',
  'driver-crashed':
    'Драйвер токена «{path}» аварийно завершился. Подключите токен заново и повторите; если сбой повторится, обновите драйвер.',
  'driver-failed':
    'Драйвер «{path}» не смог получить список токенов. Проверьте, что он настроен и что служба смарт-карт запущена.',
  'driver-none':
    'Драйверы токенов не найдены. Установите драйвер производителя или добавьте его библиотеку PKCS#11 в настройках.',
  'driver-silent':
    'Драйвер токена «{path}» не ответил за {seconds, number} с и был остановлен. Подключите токен заново и повторите.',
  'driver-unloadable':
    '«{path}» — не библиотека PKCS#11, или ей не хватает другой библиотеки. Выберите другой файл или переустановите драйвер.',
  'new-pin-needed': 'Нужен новый PIN-код для токена «{token}». Введите его.',
  'pin-expired': 'Срок действия PIN-кода токена «{token}» истёк. Смените его и повторите.',
  'pin-incorrect':
    'Неверный PIN-код токена «{token}». Проверьте раскладку и Caps Lock: после нескольких ошибок токен заблокируется.',
  'pin-last-try':
    'Ещё одна ошибка заблокирует токен «{token}», поэтому PIN-код не отправлен. Введите его снова, если уверены в нём.',
  'pin-length': 'Длина PIN-кода токена «{token}» — от {min} до {max} символов. Выберите другой код.',
  'pin-locked':
    'PIN-код токена «{token}» заблокирован после нескольких ошибок. Разблокируйте его PIN-кодом администратора.',
  'pin-needed': 'Вход на токен «{token}» не выполнен. Введите PIN-код.',
  'pin-refused':
    'Токен «{token}» не принимает такой PIN-код. Выберите код подлиннее, из латинских букв и цифр.',
  'pin-unset':
    'У токена «{token}» ещё нет PIN-кода пользователя. Задайте его, разблокировав токен PIN-кодом администратора.',
  'signature-pin-incorrect':
    'Неверный PIN-код подписи на токене «{token}». Он может отличаться от PIN-кода токена; проверьте его, прежде чем повторять.',
  'signature-pin-needed':
    'Этот ключ на токене «{token}» требует PIN-код при каждом использовании. Введите PIN-код подписи.',
  'token-absent': 'Токен «{token}» не подключён. Подключите его и повторите.',
  'token-ambiguous': 'Подходят несколько токенов: {tokens}. Выберите один или отключите остальные.',
  'token-busy': 'Токен «{token}» занят другой программой. Закройте её и повторите.',
  'token-certificate-damaged':
    'Сертификат «{label}» на токене «{token}» повреждён и не показан. Импортируйте его заново.',
  'token-declined': 'Операция отменена на токене «{token}». Повторите её и подтвердите на устройстве.',
  'token-failed':
    'Драйверу токена «{token}» не удалось {operation}. Проверьте токен программой его производителя и обновите драйвер.',
  'token-full': 'На токене «{token}» не осталось места. Удалите ненужные ключи или сертификаты.',
  'token-has-no-key': 'На токене «{token}» нет ключей. Создайте ключ или выберите другой токен.',
  'token-key-forbids': 'Этому ключу на токене «{token}» такая операция не разрешена. Выберите другой ключ.',
  'token-lacks-algorithm':
    'Токен «{token}» не поддерживает {algorithm}. Выберите другой алгоритм или другой токен.',
  'token-none': 'Токен не подключён. Подключите его, а если он уже подключён — установите драйвер.',
  'token-object-gone': 'Этого ключа или сертификата больше нет на токене «{token}». Выберите его заново.',
  'token-object-unreadable':
    'Драйвер токена «{token}» не может прочитать один из ключей или сертификатов, и тот не показан. Проверьте токен программой его производителя.',
  'token-only-stores':
    'Токен «{token}» лишь хранит ключевые контейнеры и сам подписывать не умеет. Его ключи работают через КриптоПро CSP: в Windows установите сертификат в личное хранилище, в Linux и macOS установите драйвер PKCS#11 от КриптоПро. Копия контейнера на флешке работает и без него.',
  'token-read-only':
    'Токен «{token}» не разрешает это изменение. Воспользуйтесь утилитой производителя или другим токеном.',
  'token-removed': 'Токен «{token}» отключён. Подключите его и повторите.',
  'token-unable':
    'Токен «{token}» или его драйвер не умеет {operation} нужным способом. Выберите другой алгоритм или ключ либо обновите драйвер.',
  'token-unrecognised': 'Драйвер не распознал токен «{token}». Установите драйвер его производителя.',
  'token-uri-attribute':
    'Найти токен по атрибуту «{name}» нельзя. Используйте token, serial, object, id или module-path.',
  'token-uri-malformed': 'Это не URI токена.',
  'token-uri-pin': 'PIN-код в URI токена виден другим программам. Уберите его оттуда.',
};

export const phrases: Translation<typeof en.phrases> = {
  'help-last-try': 'отправить PIN-код, даже если ещё одна ошибка заблокирует токен',
  'help-token': 'работа с токенами и смарт-картами',
  'help-token-add-driver': 'запомнить библиотеку PKCS#11 из нестандартного места',
  'help-token-change-pin': 'сменить PIN-код (новый — из PECHAT_NEW_PIN или по запросу)',
  'help-token-info': 'показать один токен',
  'help-token-list': 'перечислить подключённые токены',
  'help-token-remove-driver': 'забыть добавленную библиотеку',
  'help-token-unblock':
    'задать новый PIN-код от имени администратора (PECHAT_ADMIN_PIN, PECHAT_NEW_PIN или по запросу)',
  'help-token-uri': 'токен: URI pkcs11: или метка',
  'pin-changed': 'PIN-код токена «{token}» изменён.',
  'pin-on-pad': 'Введите PIN-код на устройстве «{token}».',
  'pin-warning-count-low': 'После последнего входа вводился неверный PIN-код.',
  'pin-warning-final-try': 'Это последняя попытка: ещё одна ошибка заблокирует токен.',
  'pin-warning-locked': 'PIN-код заблокирован.',
  'pin-warning-must-change': 'PIN-код заводской или просрочен. Смените его.',
  'prompt-admin-pin': 'PIN-код администратора токена «{token}»: ',
  'prompt-new-pin': 'Новый PIN-код: ',
  'prompt-signature-pin': 'PIN-код подписи: ',
  'prompt-token-pin': 'PIN-код токена «{token}»: ',
  'token-field-admin-pin': 'PIN-код администратора',
  'token-field-algorithms': 'Алгоритмы ключей',
  'token-field-driver': 'Драйвер',
  'token-field-label': 'Метка',
  'token-field-manufacturer': 'Производитель',
  'token-field-model': 'Модель',
  'token-field-serial': 'Серийный номер',
  'token-field-type': 'Тип',
  'token-operation-decrypt': 'расшифровать ключ сообщения',
  'token-operation-delete': 'удалить ключ или сертификат',
  'token-operation-derive': 'согласовать ключ для расшифрования',
  'token-operation-digest': 'вычислить хеш',
  'token-operation-encrypt': 'зашифровать данные',
  'token-operation-generate': 'создать ключ',
  'token-operation-login': 'выполнить вход',
  'token-operation-oaep': 'расшифровать по RSA-OAEP',
  'token-operation-pin': 'задать PIN-код',
  'token-operation-read': 'прочитать содержимое',
  'token-operation-release': 'передать компьютеру ключ сообщения',
  'token-operation-sign': 'поставить подпись',
  'token-operation-unwrap': 'импортировать ключ сообщения',
  'token-operation-write': 'записать ключ или сертификат',
  'token-pin-pad': 'вводится на устройстве',
  'token-pin-size': 'от {min} до {max} символов',
  'token-type-cryptopro': 'КриптоПро CSP',
  'token-type-esmart': 'ESMART',
  'token-type-jacarta': 'JaCarta',
  'token-type-other': 'Токен PKCS#11',
  'token-type-rutoken': 'Рутокен',
  'token-type-rutoken-storage': 'Рутокен S или Lite',
  'token-type-safenet': 'SafeNet',
  'token-type-softhsm': 'SoftHSM',
  'token-type-yubikey': 'YubiKey',
};
