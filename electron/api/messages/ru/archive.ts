import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/archive.ts';

export const errors: Translation<typeof en.errors> = {
  'archive-busy': 'С архивом работает другая программа. Повторите, когда она закончит.',
  'archive-disk-failed':
    'Не удалось прочитать или записать «{path}»: возможно, диск заполнен. Ничего не изменено. Освободите место и повторите.',
  'archive-foreign': '«{path}» — не архив Pechat и не его резервная копия.',
  'archive-read-only':
    'Архив «{path}» лежит на диске, недоступном для записи. Его можно читать, но не изменять.',
  'attribute-date-ambiguous':
    '{name}: «{value}» можно прочитать как разные даты. Запишите в виде 01.03.2026 или 2026-03-01.',
  'attribute-format': '{name}: «{value}» не соответствует формату {format}.',
  'attribute-is-service':
    '«{name}» — служебный атрибут: он описывает файл и не может быть атрибутом документа.',
  'attribute-name-taken': 'Имя атрибута «{name}» уже занято. Выберите другое.',
  'attribute-not-date': '{name}: «{value}» — не дата. Запишите в виде 01.03.2026 или 2026-03-01.',
  'attribute-not-number': '{name}: «{value}» — не число. Запишите в виде 1200,50, без единиц.',
  'attribute-not-retention':
    '{name}: «{value}» — не срок. Укажите число лет, последний день хранения или «постоянно».',
  'attribute-number-ambiguous':
    '{name}: в «{value}» знак может отделять и тысячи, и дробную часть. Уберите его или допишите четвёртый знак дроби.',
  'attribute-too-long': '{name}: значение не может быть длиннее {limit, number} символов.',
  'attribute-unknown': 'У вида «{type}» нет атрибута «{label}». Очистите его или выберите другой вид.',
  'bag-folder-used': 'Папка «{path}» не пуста. Выберите для пакета новую папку.',
  'bag-unknown':
    '«{path}» — не пакет BagIt. Выберите папку с файлом bagit.txt; если она в ZIP-файле, сначала распакуйте её.',
  'disposal-act-unknown': 'Акта об уничтожении № {number} нет.',
  'disposal-early': '«{title}» нужно хранить до {until, date, long} Ничего не уничтожено.',
  'disposal-held': 'На «{title}» наложен запрет уничтожения ({reason}). Ничего не уничтожено.',
  'disposal-permanent': '«{title}» хранится постоянно. Ничего не уничтожено.',
  'disposal-wipe-failed':
    'Документы уничтожены, но в файле архива могли остаться их следы. {reason} Затем проверьте архив и завершите стирание.',
  'document-ambiguous': 'С «{id}» начинаются идентификаторы нескольких документов. Укажите больше знаков.',
  'document-disposed': 'Документ «{title}» уничтожен {at, date, long}',
  'document-unknown': 'В архиве нет документа «{id}».',
  'implementation-unknown': 'У документа нет реализации «{id}».',
  'intake-into-and-relation': 'Файлы либо входят в документ, либо связаны с ним. Выберите что-то одно.',
  'intake-key-file':
    'В «{path}» закрытый ключ. Ключи в архив не принимаются: там они остались бы без защиты.',
  'intake-nothing': 'Нет файлов, которые можно поместить в архив.',
  'intake-own-file': '«{path}» — собственный файл Pechat, его нельзя поместить в архив.',
  'intake-same-bytes':
    'Точно такие же байты уже хранятся как «{title}». Копирование файла не создаёт нового документа.',
  'inventory-too-long':
    'В печатную опись входит не более {limit, number} документов. Сузьте поиск или сохраните опись в CSV.',
  'path-outside': '«{name}» ведёт за пределы выбранной папки и не будет использован.',
  'register-cell-covered':
    '{name}: ячейка объединена с ячейкой другого столбца. Разъедините их и заполните каждую.',
  'register-cell-dated':
    '{name}: таблица превратила значение в дату «{value}». Задайте столбцу текстовый формат и введите значение заново.',
  'register-cell-error': '{name}: в ячейке ошибка {value}. Исправьте формулу или введите значение.',
  'register-cell-mangled':
    '{name}: таблица заменила значение на «{value}». Задайте столбцу текстовый формат и введите значение заново.',
  'register-cell-part-date':
    '{name}: в ячейке видно «{value}», а это не полная дата. Задайте ей формат с днём, месяцем и годом.',
  'register-cell-uncalculated':
    '{name}: формула «{value}» сохранена без результата. Откройте реестр в табличном редакторе и сохраните заново.',
  'register-cell-undecodable':
    '{name}: в «{value}» есть символ, утраченный при сохранении. Введите значение заново.',
  'register-column-twice':
    'Столбцы «{first}» и «{second}» означают один и тот же атрибут. Переименуйте или удалите один из них.',
  'register-encoding-unknown': 'Кодировка «{encoding}» неизвестна. Попробуйте windows-1251 или ibm866.',
  'register-file-missing': 'В папке нет файла «{name}».',
  'register-has-problems':
    'Ничего не загружено: ошибки в {count, plural, one {# строке} other {# строках}}. {reason}',
  'register-no-header':
    'В «{path}» нет строки заголовков со столбцом «Файл». Добавьте его и укажите имя файла каждого документа.',
  'register-old-excel':
    '«{path}» — файл Excel старого формата или с паролем. Сохраните его как XLSX или CSV без пароля.',
  'register-quote': 'Строка {row}: кавычка открыта и не закрыта.',
  'register-row': 'Строка {row}: {reason}',
  'register-too-large':
    'В файле «{path}» больше {rows, number} строк или {columns, number} столбцов. Разделите его или очистите лишние ячейки.',
  'register-too-wide':
    'Лист в «{path}» охватывает слишком много ячеек. Очистите ячейки вдали от таблицы или сохраните её как CSV.',
  'register-unreadable': '«{path}» не читается как книга Excel. Сохраните файл как XLSX или CSV.',
  'relation-loop': 'Документ не может быть так связан с самим собой ни прямо, ни через другие.',
  'relation-unknown': 'У документа нет такой связи.',
  'renewal-needless': 'У «{title}» нет подписей, которые можно продлить.',
  'requisite-missing': 'Для вида «{type}» обязательны реквизиты: {labels}.',
  'restore-altered':
    'Структуру резервной копии «{path}» изменила другая программа ({names}), открывать её небезопасно. Восстановите другую копию.',
  'restore-in-use':
    '«{path}» — работающий архив, а не резервная копия. Создайте его копию и восстановите её.',
  'restore-not-archive': '«{path}» — не резервная копия одного только архива.',
  'restore-unconfirmed': 'Восстановление заменит нынешние данные, его нужно подтвердить.',
  'split-only-file': 'Это единственная реализация документа, её не от чего отделять.',
  'type-in-use':
    'Вид «{label}» нельзя удалить: у него {count, plural, one {# документ} few {# документа} other {# документов}}.',
  'type-misfit':
    'Вид не изменён: атрибут «{label}» перестал бы подходить {count, plural, one {# документу} other {# документам}}.',
  'type-standard': '«{name}» — стандартный вид, его нельзя изменить. Создайте собственный.',
  'type-unknown': 'Вида документа «{name}» нет.',
};

export const damage: Translation<typeof en.damage> = {
  'archive-content-damaged':
    'Хранимый файл «{name}» повреждён: он не совпадает с принятым. Чтобы исправить его, снова передайте в архив оригинал или восстановите резервную копию.',
  'archive-damaged': 'Архив «{path}» повреждён и оставлен как есть. Восстановите его из резервной копии.',
  'archive-emptied':
    'Файл архива «{path}» пуст: всё его содержимое пропало. Восстановите резервную копию или исправьте папку данных, чтобы начать новый архив.',
  'backup-would-replace':
    'Новая резервная копия вышла бы повреждённой, поэтому файл «{path}» не заменён. Сохраните её под другим именем. {reason}',
  'bag-file-damaged': 'Пакет повреждён: «{name}» не совпадает с контрольной суммой.',
  'bag-file-missing': 'Пакет неполон: нет «{name}».',
  'bag-file-unlisted': 'В пакете есть «{name}», которого нет в манифесте.',
  'bag-record-altered': 'Запись расходится с журналом. {reason}',
  'bag-record-malformed': 'Файл пакета «{name}» записан не так, как это делает Pechat ({field}).',
  'disposal-altered':
    'Срок хранения или запрет у «{title}» расходится с журналом. Ничего не уничтожено. Проверьте архив.',
  'record-evidence-damaged': 'Повреждён сохранённый с ним сертификат или сведения об отзыве.',
  'restore-damaged':
    'В резервной копии «{path}» {count, plural, one {# повреждение} few {# повреждения} other {# повреждений}}, она не восстановлена. {reason}',
  'seal-journal-broken': 'Журнал не заверен: он повреждён. {reason}',
  'split-altered': 'Запись не разделена: она расходится с журналом. {reason}',
};

export const phrases: Translation<typeof en.phrases> = {
  'act-reason': 'Основание: {reason}',
  'act-signature-line': 'Ответственный за архив:   ______________________   ______________________________',
  'act-text':
    '{at, date, long} в {at, time, long} пользователь {actor} уничтожил в архиве {count, plural, one {# документ} few {# документа} other {# документов}}.',
  'act-title': 'Акт об уничтожении документов № {number}',
  'action-act-drawn': 'Составлен акт об уничтожении',
  'action-act-kept': 'Акт об уничтожении сохранён при восстановлении',
  'action-backed-up': 'Создана резервная копия',
  'action-changed': 'Изменены атрибуты',
  'action-checked': 'Архив проверен',
  'action-disposed': 'Уничтожен',
  'action-exported': 'Выгружен в пакет',
  'action-filed': 'Принят в архив',
  'action-held': 'Наложен запрет уничтожения',
  'action-imported': 'Загружен из пакета',
  'action-inventoried': 'Составлена опись',
  'action-joined': 'Добавлен ещё один файл',
  'action-mended': 'Повреждённая копия исправлена',
  'action-offered': 'Передан повторно',
  'action-related': 'Добавлена связь',
  'action-released': 'Снят запрет уничтожения',
  'action-renewed': 'Подписи продлены',
  'action-restored': 'Архив восстановлен из копии',
  'action-retrieved': 'Выданы файлы',
  'action-returned': 'Возвращён из резервной копии после уничтожения',
  'action-sealed': 'Журнал заверен',
  'action-split': 'Файл отделён',
  'action-split-off': 'Создан отделением файла',
  'action-type-deleted': 'Удалён вид документа',
  'action-type-saved': 'Сохранён вид документа',
  'action-unrelated': 'Удалена связь',
  'action-verified': 'Подписи проверены заново',
  'archive-file-damaged': 'Файл базы данных повреждён ({detail}).',
  'archive-links-broken':
    'Части архива ссылаются на другие, которых нет. Восстановите архив из резервной копии.',
  'archive-schema-altered':
    'Структуру архива изменила другая программа ({names}), поэтому записи не проверялись. Отмените изменение или восстановите резервную копию.',
  'backup-damaged':
    'Копия создана, но повреждена так же, как исходные данные: {count, plural, one {# повреждение} few {# повреждения} other {# повреждений}}. Сохраните прежние копии, устраните повреждения и создайте новую.',
  'backup-done':
    'В резервной копии {count, plural, one {# документ} few {# документа} other {# документов}}.',
  'bag-readme':
    'Это документы, выгруженные из архива Pechat. Для чтения не нужны особые программы.\n\ninventory.csv — опись документов.\ndocuments/ID/1, 2 и так далее — файлы каждой реализации документа.\ndocuments/ID/record.json — его атрибуты, связи, отчёты о проверке и история.\nevidence — сертификаты и сведения об отзыве, на которые опирались отчёты.\n\nЧтобы проверить файлы, выполните в папке уровнем выше: sha256sum -c manifest-sha256.txt',
  'bag-record-outdated':
    'Запрет уничтожения, связь, значение или файл из пакета были позже убраны здесь и не возвращены.',
  'bag-type-renamed': 'Название его вида здесь занято другим видом, поэтому он добавлен как «{label}».',
  'bag-verdict-differs':
    'Здесь проверка подписей дала другой итог, чем в пакете. Возможно, среди доверенных нет корневого сертификата.',
  'bag-was-disposed': 'Этот документ здесь уже уничтожали; теперь он снова в архиве.',
  'change-cleared': '{name}: удалено «{old}»',
  'change-replaced': '{name}: «{old}» → «{value}»',
  'change-value': '{name}: {value}',
  'check-problems':
    '{count, plural, one {Найдено # повреждение} few {Найдено # повреждения} other {Найдено # повреждений}}.',
  'check-sound': 'Повреждений нет.',
  'check-summary':
    'Перечитано: {documents, plural, one {# документ} few {# документа} other {# документов}}, {files, plural, one {# файл} few {# файла} other {# файлов}}, {entries, plural, one {# запись} few {# записи} other {# записей}} журнала.',
  'column-document': 'Документ',
  'column-file': 'Файл',
  'column-filed': 'Принят',
  'column-files': 'Файлы',
  'column-id': 'Идентификатор',
  'column-keep-until': 'Хранить до',
  'column-number-date-case': 'Номер, дата, дело',
  'column-signers': 'Подписанты',
  'column-type': 'Вид',
  'column-verdict': 'Итог проверки',
  'disposal-unwiped': 'Уничтожение было прервано, и в файле могли остаться следы.',
  'export-done':
    'В «{path}» {count, plural, one {записан # документ} few {записано # документа} other {записано # документов}}.',
  'export-left-out': 'Из-за повреждений не выгружено документов: {count, number}.',
  'form-detached': 'С отсоединёнными подписями',
  'form-encrypted': 'Зашифрованная',
  'form-plain': 'Без подписей',
  'form-signed': 'Подписанная',
  'history-absent': 'В журнале нет записи о приёме этого документа.',
  'history-broken': 'Запись журнала {number} не следует из предыдущих.',
  'history-forbidden': 'Запись журнала {number} описывает недопустимую операцию.',
  'intake-after-signing': 'Файл подписан, но в архив не помещён. {reason}',
  'intake-attribute-kept':
    '{label}: у документа уже задано «{has}», поэтому «{offered}» не записывается. Чтобы заменить, измените запись.',
  'intake-evidence-mended': 'Исправлен сохранённый с ним повреждённый сертификат или сведения об отзыве.',
  'intake-invalid': 'Файл в архиве, но у него недействительная подпись.',
  'intake-mended': 'Копия «{name}» в архиве была повреждена и исправлена по этому файлу.',
  'intake-unreadable': 'Файл сохранён как есть, но прочитать его не удалось. {reason}',
  'inventory-text':
    '{count, plural, one {# документ} few {# документа} other {# документов}} по состоянию на {at, date, long}',
  'inventory-title': 'Опись документов',
  'journal-entries-missing': 'В журнале нет записей с {first} по {last}.',
  'journal-entry-altered': 'Запись журнала {number} изменена.',
  'label-addressee': 'Адресат',
  'label-author': 'Автор',
  'label-caseFile': 'Дело',
  'label-date': 'Дата',
  'label-number': 'Номер',
  'label-organisation': 'Организация',
  'label-retention': 'Срок хранения',
  'label-title': 'Заголовок',
  'note-in-bag': 'В пакете',
  'note-split': 'Теперь это «{title}»',
  'note-split-off': 'Из «{title}»',
  'outcome-filed': 'Принят как новый документ',
  'outcome-joined': 'Добавлен к уже хранимому документу',
  'outcome-known': 'Уже есть в архиве',
  'property-accessibility': 'Доступность',
  'property-encrypted': '«{name}» зашифрован и открывается только ключом получателя.',
  'property-fixity': 'Фиксированность',
  'property-format-unknown':
    'Pechat не открывает «{name}» ({mediaType}) и не может судить, откроет ли его другая программа.',
  'property-integrity': 'Целостность',
  'property-legitimacy': 'Легитимность',
  'property-no-document': 'В «{name}» нет самого документа.',
  'property-signature-broken': 'Подпись «{name}» не соответствует содержимому файла.',
  'property-signature-unknown': 'Подпись «{name}» проверить не удалось.',
  'property-unreadable': '«{name}»: {reason}',
  'record-attribute-altered': 'В поле «{label}» стоит «{found}», а по журналу — «{journal}».',
  'record-field-altered':
    'С журналом расходится {kind, select, hold {запрет уничтожения} relation {связь} report {отчёт о проверке} implementation {список файлов} filed {время приёма} earlier {прежняя история} definition {вид документа} act {акт об уничтожении} seal {заверение журнала} other {часть записи}}.',
  'record-file-altered': 'Служебные атрибуты «{name}» расходятся с журналом.',
  'record-missing': 'Документа нет, хотя его не уничтожали.',
  'record-not-indexed': 'Поисковый индекс не соответствует записи.',
  'register-bytes-twice':
    'Её файл — копия файла из строки {row}, а архив хранит файл один раз. Оставьте одну из двух строк.',
  'register-cell-rounded': '{name}: в ячейке видно «{shown}», а хранится {held}. Будет записано «{taken}».',
  'register-column-unknown': 'Столбец «{heading}» не соответствует ни одному атрибуту и пропущен.',
  'register-encoding-guessed':
    'Кодировка в файле не указана, он прочитан как {encoding}. Проверьте, верно ли выглядит текст.',
  'register-file-twice': 'Файл «{name}» указан и в строке {row}.',
  'register-row-hidden': 'Она скрыта в таблице, но принимается, как и остальные.',
  'register-row-known':
    'Её файл уже есть в архиве как «{title}». Строка лишь заполнит пустые поля той записи.',
  'register-row-no-file': 'Не указан файл.',
  'register-row-too-long': 'Ячеек больше, чем столбцов в заголовке.',
  'register-rows-joined':
    'Лишняя кавычка присоединила к ней следующие строки. Уберите кавычку или закройте её в той же ячейке.',
  'register-sheet-skipped': 'Из книги читается только первый реестр, лист «{name}» пропущен.',
  'relation-from-attachment': 'Приложение к',
  'relation-from-certified-copy': 'Заверенная копия документа',
  'relation-from-copy': 'Копия документа',
  'relation-from-duplicate': 'Дубликат документа',
  'relation-from-reply': 'Ответ на',
  'relation-from-supersedes': 'Заменяет',
  'relation-to-attachment': 'Имеет приложение',
  'relation-to-certified-copy': 'Имеет заверенную копию',
  'relation-to-copy': 'Имеет копию',
  'relation-to-duplicate': 'Имеет дубликат',
  'relation-to-reply': 'Имеет ответ',
  'relation-to-supersedes': 'Заменён документом',
  'restore-acts-kept':
    'Акты об уничтожении, составленные после создания копии, сохраняются. Следующий получит № {next}.',
  'restore-acts-leave':
    'Это копия другого архива, со своей нумерацией актов об уничтожении. Нынешние акты уходят вместе с нынешним архивом.',
  'restore-changed':
    'Отменяются изменения, сделанные после создания копии, в {count, plural, one {# записи} other {# записях}}.',
  'restore-done':
    'Архив восстановлен, в нём {count, plural, one {# документ} few {# документа} other {# документов}}.',
  'restore-leaving': 'Из архива уходят документы, которых нет в копии: {count, number}.',
  'restore-lifts-hold': 'Документ «{title}» теряет запрет уничтожения, наложенный после создания копии.',
  'restore-present-unknown':
    'Нынешний архив не читается, поэтому неизвестно, что сделано после создания копии. Уничтоженные с тех пор документы возвращаются, а номера тех актов будут выданы повторно: сверьтесь с подписанными актами.',
  'restore-previous': 'Прежний архив сохранён в «{path}». Удалите этот файл, когда он станет не нужен.',
  'restore-returns':
    'Документ «{title}» возвращается, хотя он уничтожен по акту № {number}. Уничтожьте его снова.',
  'retention-for-ever': 'Постоянно',
  'retention-state-due': 'Срок истёк',
  'retention-state-held': 'Запрет уничтожения',
  'retention-state-permanent': 'Постоянно',
  'retention-state-running': 'Срок идёт',
  'retention-state-unset': 'Срок не задан',
  'retention-years': '{years, plural, one {# год} few {# года} other {# лет}}',
  'seal-broken': 'Заверение {name} повреждено, или его подпись не сходится.',
  'seal-foreign': 'Заверение {name} относится к другому архиву.',
  'seal-mismatch':
    'Журнал не тот, что в заверении {name}: он переписан или укорочен не позднее записи {entries}.',
  'seal-summary': 'Записи с 1 по {entries} заверены {at, date, medium}: {name}',
  'type-standard-altered':
    'Стандартный вид «{label}» не совпадает с определением в Pechat. Восстановите архив из резервной копии.',
};
