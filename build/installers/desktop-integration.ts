// What Pechat tells each system's desktop: the files that it opens, and the file manager's menu.

export const APP_ID = 'app.pechat.Pechat';

export interface FileType {
  extensions: string[];
  mediaType: string;
  /** Only of Pechat's own kinds. For the others it offers itself under "Open with", and never becomes their program. */
  title?: { en: string; ru: string };
}

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument';

export const FILE_TYPES: FileType[] = [
  {
    extensions: ['sig', 'sgn', 'sign', 'p7s'],
    mediaType: 'application/pkcs7-signature',
    title: { en: 'Electronic signature', ru: 'Электронная подпись' },
  },
  {
    extensions: ['p7m', 'enc'],
    mediaType: 'application/pkcs7-mime',
    title: { en: 'Signed or encrypted document', ru: 'Подписанный или зашифрованный документ' },
  },
  {
    extensions: ['tst'],
    mediaType: 'application/vnd.etsi.timestamp-token',
    title: { en: 'Time-stamp', ru: 'Метка времени' },
  },
  {
    extensions: ['asice', 'sce', 'bdoc'],
    mediaType: 'application/vnd.etsi.asic-e+zip',
    title: { en: 'Signed container', ru: 'Подписанный контейнер' },
  },
  {
    extensions: ['asics', 'scs'],
    mediaType: 'application/vnd.etsi.asic-s+zip',
    title: { en: 'Signed container', ru: 'Подписанный контейнер' },
  },
  { extensions: ['pdf'], mediaType: 'application/pdf' },
  { extensions: ['xml'], mediaType: 'application/xml' },
  { extensions: ['eml'], mediaType: 'message/rfc822' },
  { extensions: ['docx'], mediaType: `${OFFICE}.wordprocessingml.document` },
  { extensions: ['xlsx'], mediaType: `${OFFICE}.spreadsheetml.sheet` },
  { extensions: ['pptx'], mediaType: `${OFFICE}.presentationml.presentation` },
  { extensions: ['odt'], mediaType: `${OPEN_DOCUMENT}.text` },
  { extensions: ['ods'], mediaType: `${OPEN_DOCUMENT}.spreadsheet` },
  { extensions: ['odp'], mediaType: `${OPEN_DOCUMENT}.presentation` },
];

/** Each starts the application with `--ACTION` and the selected files. */
export const MENU = [
  { action: 'sign', en: 'Sign with Pechat', ru: 'Подписать в Pechat' },
  { action: 'verify', en: 'Verify with Pechat', ru: 'Проверить в Pechat' },
  { action: 'encrypt', en: 'Encrypt with Pechat', ru: 'Зашифровать в Pechat' },
];
