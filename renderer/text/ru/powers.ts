import type { Translation } from '../../../electron/api/catalogue.ts';
import type * as en from '../en/powers.ts';

export const text: Translation<typeof en.text> = {
  'power-add': 'Добавить доверенность…',
  'power-enclose': 'Приложить доверенность от {principal}',
  'power-expiry-expired': 'Истекла',
  'power-expiry-soon': 'Скоро истечёт',
  'power-kept-for-another': 'Доверенность № {number} сохранена, но владелец этого ключа в ней не указан.',
  'power-remove': 'Удалить доверенность',
  'power-remove-text': 'Pechat удалит свою копию доверенности № {number}. Это не отзывает её.',
  'power-until': '№ {number}, по {date}',
  'power-until-soon': '№ {number}. Скоро истекает: {date}',
  'power-limits': 'Отзыв не проверялся: проверьте номер в реестре ФНС.',
  'power-number': 'Номер',
  'power-parent': 'Передоверие по',
  'power-powers': 'Полномочия',
  'power-principal': 'Доверитель',
  'power-representatives': 'Представители',
  'power-status-confirmed': 'Подтверждена',
  'power-status-mismatch': 'Не подходит',
  'power-status-unconfirmed': 'Не подтверждена',
  'power-term': 'Срок',
  'power-title': 'Доверенность',
};
