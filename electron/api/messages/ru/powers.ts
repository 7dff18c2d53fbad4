import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/powers.ts';

export const errors: Translation<typeof en.errors> = {
  'power-name-taken': 'Файл «{path}» уже есть, и это другой файл.',
  'power-not-kept': 'Нет ни такого файла, ни сохранённой доверенности с номером «{number}».',
  'power-signature-absent': 'К доверенности нужен файл подписи доверителя. Положите их рядом и выберите оба.',
  'power-unreadable': 'Это не доверенность в едином формате, либо в ней нет номера или срока.',
};

export const findings: Translation<typeof en.findings> = {
  'power-archive-unread': 'Не удалось поискать доверенность в архиве. {reason}',
  'power-confirmed':
    'Подписано по доверенности от {principal}: {powers}. Достаточно ли этих полномочий для документа, решаете вы.',
  'power-mismatch': 'Доверенность не подходит. {reason}',
  'power-revocation-unchecked': 'Отзыв доверенности № {number} не проверялся. Проверьте её в реестре ФНС.',
  'power-unconfirmed': 'Доверенность не подтверждена. {reason}',
  'power-unread': 'Файл «{name}» похож на доверенность, но прочитать его не удалось. {reason}',
};

export const phrases: Translation<typeof en.phrases> = {
  'help-power': 'хранить ваши машиночитаемые доверенности',
  'help-power-add': 'сохранить доверенность вместе с лежащей рядом подписью',
  'help-power-list': 'показать сохранённые доверенности',
  'help-power-remove': 'удалить сохранённую доверенность',
  'help-sign-power': 'приложить доверенность: её файл или номер сохранённой',
  'power-early': 'Доверенность № {number} действует только с {from}.',
  'power-expired': 'Срок доверенности № {number} истёк {until}.',
  'power-not-enclosed': 'Документ подписан, но доверенность № {number} не приложена. {reason}',
  'power-not-related': 'Документ в архиве, но связать его с доверенностью не удалось. {reason}',
  'power-not-yours': 'В доверенности № {number} не указан владелец этого ключа.',
  'power-parent-not-enclosed':
    'Доверенность выдана в порядке передоверия по № {number}. Получателю нужна и она.',
  'power-soon': 'Срок доверенности № {number} истекает {until}.',
  'power-ended':
    'Она действовала по {until}, и нет доверенного штампа времени, который показал бы, что подпись сделана раньше.',
  'power-exceeds-parent':
    'Она выходит за срок или полномочия доверенности № {number}, по которой сделано передоверие.',
  'power-grantor-unnamed': 'В доверенности № {number} нет ни ИНН, ни СНИЛС того, кто должен её подписать.',
  'power-joint': 'Представители могут действовать только совместно: убедитесь, что подписали все.',
  'power-not-passable': 'Доверенность № {number} не допускает передоверия или допускает только однократное.',
  'power-other-grantor': 'Доверенность № {number} подписана не теми, кто указан в ней от имени доверителя.',
  'power-other-signer': 'Подписант не указан в ней как представитель.',
  'power-outside-term': 'Документ подписан вне срока её действия: с {from} по {until}.',
  'power-parent-differs':
    'Доверенность № {number} выдана другим доверителем или не тому, кто сделал передоверие.',
  'power-parent-missing': 'Она выдана в порядке передоверия по доверенности № {number}, которая не найдена.',
  'power-signature-bad': 'Подпись доверенности № {number} недействительна.',
  'power-signature-doubtful':
    'Не удалось установить, действительна ли подпись доверенности № {number}. Проверьте её файл, чтобы узнать причину.',
  'power-signer-unproven': 'Подпись самого документа не доказывает, кто его подписал.',
  'power-unsigned': 'Не найдена подпись доверенности № {number}.',
};
