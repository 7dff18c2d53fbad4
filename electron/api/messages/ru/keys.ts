import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/keys.ts';

export const errors: Translation<typeof en.errors> = {
  'confirmation-needed': 'Ничего не удалено, так как не было подтверждения.',
  'key-ambiguous':
    'Подходят несколько ключей: {keys}. Укажите идентификатор ключа или отпечаток его сертификата.',
  'key-file-several': 'В файле «{path}» несколько ключей. Выберите нужный по его сертификату.',
  'key-holder-unable':
    '«{holder}» не позволяет {ability, select, openForSigning {подписывать документы} openForDecrypting {расшифровывать сообщения} generate {создавать ключи} deleteKey {удалять ключи} addCertificate {добавлять сертификаты} other {удалять сертификаты}} через Pechat.',
  'key-is-file': 'Этот ключ — файл, а не ключ из хранилища. Сначала импортируйте его.',
  'key-not-found': 'Нет ключа или файла ключа «{key}». Если он на токене, подключите токен.',
  'key-not-on-token':
    'На токене «{token}» нет ключа «{key}». Проверьте, тот ли это токен, и выберите ключ заново.',
  'key-public-unknown': 'Токен не сообщает открытую часть ключа «{key}», поэтому нужен его сертификат.',
  'key-signed-wrongly':
    'Ключ создал подпись, не соответствующую сертификату «{name}», поэтому ничего не записано. Проверьте, что сертификат выдан на этот ключ.',
  'key-stays-on-token':
    'Ключ не покидает токен и защищён его PIN-кодом. Можно экспортировать сертификат или сменить PIN-код.',
  'key-uncertified': 'У ключа «{key}» нет сертификата. Импортируйте выданный на него сертификат.',
  'key-unnamed': 'Укажите, какой ключ удалить: добавьте в URI object=… или id=….',
  'new-password-needed': 'Для защиты ключа нужен пароль. Введите его.',
  'parameter-set-unknown':
    'У алгоритма {algorithm} нет набора параметров «{name}». Выберите один из: {known}.',
  'parameter-set-unwanted': 'У алгоритма {algorithm} нет наборов параметров. Уберите этот параметр.',
  'secrets-differ': 'Введённые значения не совпадают, ничего не изменено. Повторите ввод.',
};

export const phrases: Translation<typeof en.phrases> = {
  'ask-delete-key':
    'Удалить ключ «{key}» и его сертификаты навсегда? Зашифрованное для него больше не удастся открыть. [д/Н] ',
  'help-hash-on-token': 'вычислять хеш на токене (медленно)',
  'help-key': 'работа с ключевыми парами',
  'help-key-algorithm': 'rsa2048, rsa3072, rsa4096, p256, p384, p521, gost256, gost512, gost2001…',
  'help-key-cert': 'сертификат ключа и его издателей, если они хранятся отдельно',
  'help-key-change-password': 'сменить пароль ключа в хранилище (новый — из PECHAT_NEW_PIN или по запросу)',
  'help-key-delete': 'удалить ключевую пару и её сертификаты навсегда',
  'help-key-export': 'записать ключ из хранилища и его сертификаты в PKCS#12',
  'help-key-generate': 'создать ключевую пару в хранилище или на токене',
  'help-key-import': 'скопировать файл PKCS#12 или PKCS#8 в хранилище',
  'help-key-label': 'название ключа',
  'help-key-list': 'показать доступные ключи',
  'help-key-login': 'войти на токен, чтобы увидеть скрытые ключи',
  'help-key-option':
    'файл PKCS#12 или PKCS#8, папка контейнера КриптоПро, URI pkcs11:, system:ОТПЕЧАТОК, отпечаток или имя сертификата',
  'help-key-out': 'файл для записи',
  'help-key-parameter-set': 'для ГОСТ: A, B, C, XA, XB или от TCA до TCD',
  'help-key-practice': 'создать учебную подпись, чтобы попробовать Pechat',
  'help-key-practice-algorithm': 'вид ключа',
  'help-yes': 'не спрашивать подтверждения',
  'key-deleted': 'Ключ «{key}» удалён.',
  'key-expired': 'Срок действия сертификата «{name}» истёк {date, date, short}. Запросите новый.',
  'key-expires-soon':
    'Срок действия сертификата «{name}» истекает {date, date, short}. Заранее запросите новый.',
  'key-no-certificate': 'без сертификата',
  'key-none': 'Ключей пока нет. Создайте или импортируйте ключ либо подключите токен.',
  'key-password-changed': 'Пароль ключа «{key}» изменён.',
  'key-practice': 'учебная подпись',
  'prompt-again': 'Ещё раз: ',
  'prompt-key-password': 'Пароль ключа «{key}»: ',
  'prompt-new-password': 'Новый пароль ключа: ',
};
