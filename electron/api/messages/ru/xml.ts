import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/xml.ts';

export const errors: Translation<typeof en.errors> = {
  'container-empty': 'В этом файле нет документов, которые можно извлечь.',
  'xml-encoding-unknown': 'Кодировка «{encoding}», объявленная в XML, не поддерживается.',
  'xml-encoding-wrong':
    'XML записан не в заявленной кодировке {encoding}. Возможно, его пересохранили в редакторе.',
  'xml-entities': 'В XML используются сущности из DTD, а Pechat их не раскрывает.',
  'xml-id-ambiguous': 'Идентификатор «{id}» есть у нескольких элементов.',
  'xml-malformed': 'Ошибка в разметке XML: строка {line}, позиция {column}.',
  'xml-not-base64': 'Подписанный текст записан не в Base64.',
  'xml-not-canonicalisable': 'Pechat не может привести эту часть XML к канонической форме.',
  'xml-signature-malformed': 'Её элемент {element} отсутствует, повторяется или записан неверно.',
  'xml-too-deep': 'Глубина вложенности элементов XML больше {limit, number}.',
  'xml-too-large': 'XML слишком велик: Pechat читает не более {limit, number} байт.',
  'xml-too-many-attributes': 'У элемента XML больше {limit, number} атрибутов и пространств имён.',
  'xml-too-many-nodes': 'В XML слишком много узлов: Pechat читает не более {limit, number}.',
  'xml-too-many-references': 'В подписях слишком много ссылок: Pechat проверяет не более {limit, number}.',
  'xml-too-many-transforms': 'У одной из ссылок подписи больше {limit, number} преобразований.',
  'xml-too-much-work': 'Для проверки подписей пришлось бы обработать более {limit, number} байт XML.',
  'xml-transform-unknown': 'Pechat не выполняет здесь преобразование {algorithm}.',
  'xml-xpath-unsupported': 'Pechat не вычисляет выражение «{expression}».',
};

export const findings: Translation<typeof en.findings> = {
  'container-document-missing': 'Подписанного документа больше нет в контейнере.',
  'container-has-gaps':
    'В контейнере есть данные, не указанные в его оглавлении. Другая программа может найти там неподписанные файлы.',
  'countersignature-unbound': 'Заверяющая подпись относится не к той подписи, к которой приложена.',
  'file-partly-signed': 'Подпись охватывает лишь часть файла «{name}».',
  'member-ambiguous': 'Разные программы могут принять за «{name}» разные файлы контейнера.',
  'member-duplicated':
    'В контейнере несколько файлов с именем «{name}», и программа может открыть неподписанный.',
  'part-changed': '«{name}» отличается от того, что было подписано.',
  'part-missing': 'Подписанной части «{name}» больше нет в файле.',
  'part-type-changed':
    'Часть «{name}» подписана как {signed}, а теперь для неё объявлен другой тип содержимого.',
  'part-unchecked': 'Не удалось проверить «{name}». {reason}',
  'fields-bound-unsigned':
    'Word может заполнять некоторые поля этого документа из неподписанных частей, поэтому текст этих полей мог измениться: {names}.',
  'parts-never-signed':
    'Эти части офисные программы не включают в подпись, поэтому они могли измениться: {names}.',
  'signs-part':
    'Эта подпись охватывает лишь часть файла: {names}. Остальное, как и место этой части в файле, она не заверяет.',
  'xades-properties-unsigned':
    'Подпись не охватывает собственных свойств, например времени подписания. Они не учтены.',
  'xml-content-unused': 'Подпись не ссылается на файл «{name}». Вывод к этому файлу не относится.',
  'xml-doctype':
    'В «{name}» есть DTD. Подпись его не охватывает, а другие программы могут из-за него прочитать документ иначе.',
  'xml-id-duplicated':
    'Идентификатор «{id}» есть у нескольких элементов, и программа может прочитать неподписанный.',
  'xml-nothing-signed': 'Подпись не охватывает никакого документа — только собственные свойства.',
  'xml-reference-remote':
    'Подпись ссылается на {uri}. Pechat никогда не загружает то, на что ссылается подпись.',
  'xml-signer-unnamed': 'Подпись не содержит сертификата подписанта и не указывает на него.',
};

export const phrases: Translation<typeof en.phrases> = {
  'help-extract-out-dir': 'для контейнера: папка, в которую записать его документы',
  'line-scope': 'Подписано: {names}',
  'report-scope': 'Что подписано',
};
