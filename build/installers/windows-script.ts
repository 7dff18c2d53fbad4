// What the Windows installer does besides copying files, as the two NSIS macros that electron-builder calls.
import { FILE_TYPES, MENU, type FileType } from './desktop-integration.ts';

const CLASSES = 'Software\\Classes';
const PROGRAM = '$INSTDIR\\${APP_EXECUTABLE_FILENAME}';
const ENGINE = '$INSTDIR\\resources\\engine';
const RUSSIAN = 1049;
/** The kinds of thing that the menu is offered for. */
const TARGETS = ['*', 'Directory'];

const write = (key: string, name: string, value: string): string =>
  `WriteRegStr SHELL_CONTEXT "${CLASSES}\\${key}" "${name}" '${value}'`;

function writeText(key: string, name: string, { en, ru }: { en: string; ru: string }): string[] {
  return [
    `\${If} $LANGUAGE == ${RUSSIAN}`,
    write(key, name, ru),
    '${Else}',
    write(key, name, en),
    '${EndIf}',
  ];
}

const classOf = ({ extensions }: FileType): string => `Pechat.${extensions[0]}`;

/** A kind of file that already has a program, such as CryptoPro's, keeps it. */
function registerType(type: FileType): string[] {
  const id = classOf(type);
  return [
    write(`${id}\\shell\\open\\command`, '', `"${PROGRAM}" "%1"`),
    ...(type.title ? writeText(id, '', type.title) : []),
    ...type.extensions.flatMap((extension) => [
      write(`.${extension}\\OpenWithProgids`, id, ''),
      ...(type.title ? whereDefaultIs(extension, '', write(`.${extension}`, '', id)) : []),
    ]),
  ];
}

function unregisterType(type: FileType): string[] {
  const id = classOf(type);
  return [
    ...type.extensions.flatMap((extension) => [
      `DeleteRegValue SHELL_CONTEXT "${CLASSES}\\.${extension}\\OpenWithProgids" "${id}"`,
      ...whereDefaultIs(extension, id, `DeleteRegValue SHELL_CONTEXT "${CLASSES}\\.${extension}" ""`),
    ]),
    `DeleteRegKey SHELL_CONTEXT "${CLASSES}\\${id}"`,
  ];
}

function whereDefaultIs(extension: string, id: string, instruction: string): string[] {
  return [
    `ReadRegStr $0 SHELL_CONTEXT "${CLASSES}\\.${extension}" ""`,
    `\${If} $0 == "${id}"`,
    instruction,
    '${EndIf}',
  ];
}

/** NSIS cuts a string at 1,024 characters, which would destroy a long PATH, so the engine's Node edits it. */
function editPath(change: 'add' | 'remove'): string[] {
  const script = `${ENGINE}\\dist\\installer\\search-path.entry.cjs`;
  return [
    `nsExec::ExecToLog '"${ENGINE}\\node_modules\\node\\bin\\node.exe" "${script}" ${change} "$INSTDIR\\resources\\bin"'`,
    'Pop $0',
    'SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000',
  ];
}

/** Any user may make a folder in ProgramData, and so could plant a policy for the others. Users may only read this one. */
const GUARD_POLICY_FOLDER = [
  'ReadEnvStr $1 ProgramData',
  'CreateDirectory "$1\\Pechat"',
  `nsExec::ExecToLog '"$SYSDIR\\icacls.exe" "$1\\Pechat" /setowner *S-1-5-32-544'`,
  'Pop $0',
  `nsExec::ExecToLog '"$SYSDIR\\icacls.exe" "$1\\Pechat" /inheritance:r /grant:r *S-1-5-32-544:(OI)(CI)F *S-1-5-18:(OI)(CI)F *S-1-5-32-545:(OI)(CI)RX'`,
  'Pop $0',
];

export function windowsMacros(): string {
  const verbs = TARGETS.flatMap((target) =>
    MENU.map((item) => ({ ...item, key: `${target}\\shell\\Pechat.${item.action}` })),
  );
  const install = [
    ...FILE_TYPES.flatMap(registerType),
    ...verbs.flatMap(({ key, action, ...label }) => [
      ...writeText(key, 'MUIVerb', label),
      write(key, 'Icon', PROGRAM),
      // Without this, Explorer hides the item when more than 15 files are selected. With it, beyond 100.
      write(key, 'MultiSelectModel', 'Player'),
      write(`${key}\\command`, '', `"${PROGRAM}" --${action} "%1"`),
    ]),
    ...editPath('add'),
    ...GUARD_POLICY_FOLDER,
  ];
  const uninstall = [
    ...FILE_TYPES.flatMap(unregisterType),
    ...verbs.map(({ key }) => `DeleteRegKey SHELL_CONTEXT "${CLASSES}\\${key}"`),
    ...editPath('remove'),
  ];
  const macro = (name: string, body: string[]): string[] => [
    `!macro ${name}`,
    ...body.map((line) => `  ${line}`),
    '!macroend',
  ];
  const includes = ['!include LogicLib.nsh', '!include WinMessages.nsh'];
  return `\ufeff${[...includes, ...macro('customInstall', install), ...macro('customUnInstall', uninstall)].join('\n')}\n`;
}
