import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/workstation.ts';

export const errors: Translation<typeof en.errors> = {
  'policy-damaged': 'В политике администратора «{path}» ошибка: «{place}». Попросите его исправить её.',
  'policy-locks-drivers': 'Драйверы токенов на этом компьютере выбирает администратор.',
  'policy-locks-profiles': 'Этот профиль подписи задан администратором, либо он не разрешает других.',
  'policy-locks-roots': 'Доверенные корневые сертификаты на этом компьютере выбирает администратор.',
  'policy-locks-setting': 'Администратор задал «{name}» для всех на этом компьютере, и изменить это нельзя.',
};
