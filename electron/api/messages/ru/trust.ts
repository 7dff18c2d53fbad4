import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/trust.ts';

export const errors: Translation<typeof en.errors> = {
  'head-root-unknown':
    'Среди известных Pechat корневых сертификатов головного УЦ нет отпечатка {fingerprint}. Ничего не изменено.',
  'list-notice-unknown':
    'Сводный список не ссылается на известное этой версии Pechat уведомление Официального журнала ЕС. Либо список устарел, либо нужно обновить Pechat.',
  'list-pivot-absent': 'В папке нет прежнего сводного списка, в котором объявлены нынешние подписанты: {url}',
  'list-unreadable': 'Это не тот список, который ожидался, или он повреждён.',
  'lists-absent': 'В «{path}» нет списков этого набора.',
  'network-not-public':
    '{url} — не общедоступный адрес, и по указанию чужого сертификата Pechat к нему не обращается.',
  'trust-sets-off': 'Не включён ни один набор удостоверяющих центров.',
  'trust-update-offline': 'Pechat работает без сети. Списки можно загрузить из папки.',
};

export const damage: Translation<typeof en.damage> = {
  'head-root-differs':
    'Отпечаток сертификата по этому адресу не совпадает с отпечатком корневого сертификата головного УЦ. Он отклонён.',
  'list-misplaced': 'Вместо запрошенного списка получен другой. Он отклонён.',
  'list-older': 'Список (№ {offered}) старше уже загруженного (№ {held}). Он отклонён.',
  'list-signature-bad': 'Подпись списка неверна. Он отклонён.',
  'list-signer-unknown': 'Список подписан не тем, кто для него объявлен. Он отклонён.',
};

export const findings: Translation<typeof en.findings> = {
  'certificate-declares': 'В самом сертификате заявлено: {statements}.',
  'eu-list-missing':
    'Доверенный список страны {country} не загружен. Возможно, этот удостоверяющий центр в нём есть.',
  'eu-set-off': 'Этот удостоверяющий центр может быть в доверенных списках ЕС, но они выключены.',
  'head-root-namesake':
    'Корневой сертификат «{name}» выдан на имя головного УЦ, но его отпечаток Pechat неизвестен. Возможно, он поддельный.',
  'head-root-unconfirmed':
    'Корневой сертификат головного УЦ {year} года не учитывается, пока вы не сверите его отпечаток с сайтом Минцифры: {fingerprint}.',
  'issuer-fetchable': 'Указано, что недостающий сертификат есть на {host}. Он не загружался.',
  'issuer-not-fetched': 'Недостающий сертификат загрузить не удалось. {reason}',
  'key-period-ended':
    'Срок действия ключа «{name}» истёк {time, date, long}, и нет доверенного штампа времени, который показал бы, что подпись сделана раньше.',
  'key-period-ended-before':
    'Срок действия ключа «{name}» истёк {time, date, long}, до подписания документа.',
  'key-period-ended-since':
    'Срок действия ключа «{name}» истёк {time, date, long}, после подтверждённого времени подписания.',
  'key-period-not-begun': 'Срок действия ключа «{name}» начинается только {time, date, long}',
  'list-declares': 'В доверенном списке о сертификате заявлено: {statements}.',
  'list-overdue': 'Доверенный список {country} должны были заменить {time, date, long}, и он мог устареть.',
  'listed-eu':
    'В доверенном списке {country} указана служба «{service}» ({provider}): тип {type}, статус на тот момент «{status}».',
  'listed-russia':
    'Цепочка ведёт к корневому сертификату головного УЦ {year} года. Аккредитация издателя не проверялась.',
  'russian-set-incomplete':
    'Похоже на российский квалифицированный сертификат. Недостающее может найтись после обновления списка российских УЦ.',
  'russian-set-off': 'Похоже на российский квалифицированный сертификат, но доверие российским УЦ выключено.',
  'service-withdrawn':
    'Доверенный список {country} не подтверждает службу «{service}»: с {time, date, long} её статус — «{status}», и ничто не показывает, что подпись сделана раньше.',
  'service-withdrawn-trusted':
    'Вы сами доверяете этому удостоверяющему центру, но в доверенном списке {country} у службы «{service}» с {time, date, long} статус «{status}».',
  'timestamp-outside-key-period': 'Время в штампе лежит вне срока действия ключа «{name}».',
};

export const phrases: Translation<typeof en.phrases> = {
  'declared-both': '{first}, {rest}',
  'declared-no-qscd': 'ключ не на квалифицированном устройстве',
  'declared-not-qualified': 'неквалифицированный',
  'declared-qscd': 'ключ на квалифицированном устройстве',
  'declared-qualified': 'квалифицированный',
  'declared-seal': 'для печатей',
  'declared-signature': 'для подписей',
  'declared-website': 'для сайтов',
  'head-root-compare':
    'Сверьте отпечаток SHA-256 корневого сертификата головного УЦ {year} года с сертификатом на сайте Минцифры, e-trust.gosuslugi.ru:',
  'help-trust-compared': 'отпечаток корневого сертификата головного УЦ, сверенный вами с сайтом Минцифры',
  'help-trust-disable': 'перестать доверять набору удостоверяющих центров',
  'help-trust-enable': 'доверять российским квалифицированным УЦ или доверенным спискам ЕС',
  'help-trust-from': 'взять списки из этой папки, без подключения к сети',
  'help-trust-status': 'показать, какие наборы включены и когда они обновлены',
  'help-trust-update': 'загрузить списки одного набора или всех включённых',
  'hint-eu-list-missing': 'Выполните «pechat trust update eu».',
  'hint-eu-set-off': 'Чтобы включить их, выполните «pechat trust enable eu».',
  'hint-head-root-unconfirmed':
    'Затем укажите отпечаток с сайта в «pechat trust enable russia --fingerprint».',
  'hint-issuer-fetchable': 'Разрешить загрузку при работе с сетью: «pechat settings fetchIssuers=true».',
  'hint-russian-set-incomplete': 'Выполните «pechat trust update russia».',
  'hint-russian-set-off': 'Чтобы включить его, выполните «pechat trust enable russia».',
  'hint-trust-set-empty': 'Выполните «pechat trust update».',
  'hint-trust-sets-off': 'Выполните «pechat trust enable russia» или «pechat trust enable eu».',
  'hint-trust-update-offline': 'Укажите её в --from.',
  'identifier-inn': 'ИНН {number}',
  'identifier-innLe': 'ИНН организации {number}',
  'identifier-ogrn': 'ОГРН {number}',
  'identifier-ogrnip': 'ОГРНИП {number}',
  'identifier-snils': 'СНИЛС {number}',
  'issuer-other-served': 'По указанному адресу лежит не сертификат издателя.',
  'issuers-too-many': 'Файл требует больше сертификатов, чем Pechat загружает для одного файла.',
  'list-certificates-left-out':
    'Пропущено сертификатов (нечитаемых или корневых не головного УЦ): {count, number}.',
  'list-certificates-unreadable': 'Не удалось прочитать сертификатов в списке {country}: {count, number}.',
  'list-files-passed-over': 'Файлов, в которых нет ничего из этого набора: {count, number}.',
  'lists-not-held': 'Не загружены списки стран: {countries}.',
  'lists-not-in-folder': 'В папке нет списков стран: {countries}.',
  'prompt-head-root': 'Совпадает? [д/Н] ',
  'remedy-set-log':
    'Повреждена запись об обновлениях списков. После исправления заново сверьте отпечатки новых корневых сертификатов головного УЦ.',
  'remedy-trust-set':
    'Повреждены данные набора удостоверяющих центров ({name}). Исправление уберёт их: затем обновите набор.',
  'report-identifiers': 'Идентификаторы',
  'report-person': 'Физическое лицо',
  'report-position': 'Должность',
  'sign-key-period-early':
    'Срок действия ключа начинается только {time, date, long} Эту подпись могут не принять.',
  'sign-key-period-ended': 'Срок действия ключа истёк {time, date, long} Эту подпись не примут.',
  'trust-set-empty': 'Списки ещё не загружены.',
  'trust-set-eu': 'Доверенные списки ЕС',
  'trust-set-eu-limits':
    'Pechat повторяет заявленное в списках и не утверждает, что подпись юридически квалифицированная.',
  'trust-set-held': 'Сертификатов: {count, number}. Обновлено {time, date, long}',
  'trust-set-off': '{name}: выключено',
  'trust-set-on': '{name}: включено',
  'trust-set-russia': 'Российские квалифицированные УЦ',
  'trust-set-russia-limits':
    'Цепочка должна вести к корневому сертификату головного УЦ. Аккредитация не проверяется.',
  'trust-updating': 'Обновление списков удостоверяющих центров: {number} из {total}…',
};
