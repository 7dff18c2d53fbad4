import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/extend.ts';

export const errors: Translation<typeof en.errors> = {
  'extend-format':
    'Pechat усиливает только подписи PDF и CMS. Чтобы защитить этот файл, подпишите его целиком.',
  'extend-mail':
    'Подпись письма усовершенствовать нельзя. Сохраните подписанный документ и подпишите его как файл.',
  'extend-unsigned': 'В файле нет подписи, которую можно усовершенствовать.',
  'level-offline':
    'Для уровня {level} нужна служба меток времени, а Pechat настроен на работу без сети. Ничего не записано.',
  'level-unreachable': 'Уровень {level} недостижим, поэтому ничего не записано. {reason}',
  'timestamp-clock':
    'Служба меток времени указала {time, date, long}, {time, time, long} — это сильно расходится с часами компьютера. Проверьте часы или выберите другую службу.',
  'timestamp-service-needed': 'Для уровня {level} нужна служба меток времени. Укажите её в настройках.',
  'timestamp-unusable': 'Метку времени от {url} использовать нельзя. {reason}',
};

export const phrases: Translation<typeof en.phrases> = {
  'help-extend': 'добавить к готовым подписям метки времени и данные проверки или обновить их',
  'help-extend-level': 'требуемый уровень',
  'help-extend-out': 'куда записать результат',
  'help-extend-tsa': 'служба меток времени; её пароль можно задать в PECHAT_TSA_PASSWORD',
  'help-extend-tsa-policy': 'политика, запрашиваемая у службы меток времени',
  'level-incomplete': 'В подписи по-прежнему не хватало бы данных, нужных для этого уровня.',
  'line-extended': '{path}: уровень {level}',
  'timestamp-not-asked': 'Она не соответствует отправленному запросу.',
};
