import type { Translation } from '../../catalogue.ts';
import type * as english from '../en/crypto.ts';

export const errors: Translation<typeof english.errors> = {
  'addon-missing': 'Не удалось загрузить модуль криптографии ГОСТ. Переустановите Pechat.',
  'algorithm-name-unknown': 'Алгоритма «{name}» нет. Выберите один из этих: {known}.',
  'algorithm-unknown': 'Алгоритм {oid} не поддерживается.',
  'cipher-read-only':
    'Шифр {cipher} ненадёжен: Pechat расшифровывает такие данные, но не шифрует им. Выберите другой шифр.',
  'ed25519-needs-content':
    'Для подписи Ed25519 без подписанных атрибутов содержимое нужно целиком загрузить в память, а оно слишком велико.',
  'key-cannot-decrypt':
    'Этим ключом ({key}) сообщение расшифровать нельзя. Выберите ключ, для которого оно зашифровано.',
  'key-cannot-encrypt':
    'Для этого ключа ({key}) нельзя зашифровать данные таким способом. Запросите у получателя сертификат для шифрования.',
  'key-cannot-sign':
    'Подписи, сделанные таким ключом ({key}), Pechat проверяет, но новых не создаёт. Выберите другой ключ.',
  'key-malformed': 'Ключ повреждён или некорректен.',
  'key-too-large': 'Длина ключа превышает допустимую: {limit, number} бит.',
  'password-too-costly':
    'Для проверки пароля этого файла нужно больше итераций, чем допускает Pechat ({limit, number}).',
  'scheme-unfit':
    'Этим ключом ({key}) нельзя подписывать по алгоритму {scheme}. Выберите другую хеш-функцию или схему дополнения.',
};

export const phrases: Translation<typeof english.phrases> = {
  'help-hash': 'вывести хеш каждого файла в формате sha256sum',
  'help-hash-algorithm': 'streebog256, streebog512, gost94, sha256, sha384, sha512, sha3-256, sha1 и другие',
  'help-hash-files': 'если файлы не указаны или указан -, читается стандартный ввод',
};
