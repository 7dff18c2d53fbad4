import type { Translation } from '../../catalogue.ts';
import type * as en from '../en/hints.ts';

export const phrases: Translation<typeof en.phrases> = {
  'hint-addon-missing':
    'В папке с исходным кодом выполните «npm run setup». Если npm заблокировал сценарии установки, выполните «npm rebuild --global pechat node pkcs11js --ignore-scripts=false --dangerously-allow-all-scripts».',
  'hint-admin-pin-needed': 'Или задайте PECHAT_ADMIN_PIN.',
  'hint-ca-none': 'Выполните «pechat ca init».',
  'hint-ca-not-issued': 'Посмотрите «pechat ca list».',
  'hint-ca-publish-next': 'Выполните «pechat ca crl».',
  'hint-ca-unclear': 'Укажите его через --ca.',
  'hint-certificate-not-found': 'Посмотрите «pechat cert list».',
  'hint-confirmation-needed': 'Добавьте --yes для подтверждения или запустите команду в терминале.',
  'hint-cosign-content-needed': 'Используйте --content.',
  'hint-driver-none': 'Добавить её можно и командой «pechat token add-driver».',
  'hint-extract-invalid': 'Чтобы всё же получить содержимое, укажите --even-if-invalid.',
  'hint-extract-key-needed': 'Используйте --key.',
  'hint-file-exists': 'Или разрешите замену (--force).',
  'hint-key-file-several': 'Укажите сертификат через --cert.',
  'hint-key-not-found': 'Посмотрите «pechat key list».',
  'hint-key-public-unknown': 'Укажите его через --cert.',
  'hint-key-uncertified': 'Или укажите его через --cert.',
  'hint-new-password-needed': 'Или задайте PECHAT_NEW_PIN.',
  'hint-new-pin-needed': 'Или задайте PECHAT_NEW_PIN.',
  'hint-pdf-password-needed': 'Или задайте PECHAT_PDF_PASSWORD.',
  'hint-pin-last-try': 'Введите его в терминале или добавьте --last-try.',
  'hint-secret-needed': 'Задайте PECHAT_PIN, укажите --pin-file или запустите команду в терминале.',
  'hint-sign-image-needed': 'Используйте --image.',
  'hint-sign-key-needed': 'Используйте --key или --profile.',
  'hint-sign-one-output': 'Используйте --out-dir.',
  'hint-signature-pin-needed': 'Или задайте PECHAT_SIGNATURE_PIN.',
  'hint-timestamp-service-needed': 'Или задайте её адрес через --tsa.',
  'hint-system-pin-dialog-needed': 'Уберите переменную PECHAT_PIN.',
  'hint-token-ambiguous': 'Укажите его так: --token «pkcs11:serial=…».',
  'hint-token-uri-malformed':
    'Запишите его как «pkcs11:token=Office;object=signer» или скопируйте из вывода «pechat token list».',
  'hint-token-uri-pin': 'Вместо pin-value используйте PECHAT_PIN или --pin-file.',
};
