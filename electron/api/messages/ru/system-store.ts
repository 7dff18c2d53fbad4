import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/system-store.ts';

export const errors: Translation<typeof en.errors> = {
  'system-certificate-absent':
    'В личном хранилище Windows нет сертификата {id} с ключом. Установите его программой криптопровайдера.',
  'system-certificate-damaged': 'Сертификат {id} в хранилище Windows не читается и не показан.',
  'system-gost-decryption':
    'Расшифрование по ГОСТ через хранилище Windows невозможно: «{provider}» не выдаёт ключ сообщения. Используйте папку ключевого контейнера или драйвер PKCS#11 токена.',
  'system-key-absent':
    '«{provider}» не находит ключ этого сертификата. Подключите его токен или носитель и повторите.',
  'system-key-stays':
    'Этот ключ находится в хранилище Windows. Экспортируйте, меняйте и удаляйте его средствами Windows или криптопровайдера.',
  'system-lacks-algorithm':
    '«{provider}» не может выполнить для Pechat {algorithm}. Выберите другой алгоритм или ключ.',
  'system-pin-cancelled': 'Запрос «{provider}» отменён, поэтому ключ не использован.',
  'system-pin-dialog-needed':
    'Для этого ключа «{provider}» должен показать своё окно, поэтому PIN-код нельзя передать заранее.',
  'system-pin-incorrect':
    '«{provider}» сообщает, что PIN-код неверен. Проверьте раскладку и Caps Lock: несколько ошибок могут заблокировать ключ.',
  'system-pin-locked':
    '«{provider}» сообщает, что PIN-код заблокирован. Разблокируйте его программой производителя токена.',
  'system-provider-crashed':
    '«{provider}» аварийно завершился. Повторите; если сбой повторится, восстановите или обновите его.',
  'system-provider-failed':
    '«{provider}» вернул ошибку {status}. Проверьте ключ и лицензию в программе криптопровайдера.',
  'system-provider-missing':
    'Ключу этого сертификата нужен «{provider}», а он не установлен. Установите его и повторите.',
  'system-provider-silent':
    '«{provider}» не ответил за {seconds, number} с и был остановлен. Возможно, его запрос был скрыт другим окном.',
  'system-provider-unable':
    '«{provider}» не поддерживает этот алгоритм для этого ключа. Выберите другой алгоритм или ключ.',
  'system-store-none':
    'Системное хранилище сертификатов Pechat использует только в Windows. Укажите токен, папку контейнера или файл ключа.',
  'system-thumbprint-malformed': '«{text}» — не отпечаток: в нём должно быть 40 шестнадцатеричных цифр.',
};
