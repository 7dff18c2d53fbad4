// The files that a deb or an rpm puts outside the application's folder, by their paths from the root.
import { APP_ID, FILE_TYPES, MENU } from './desktop-integration.ts';

export const APP_FOLDER = '/opt/Pechat';
const PROGRAM = `${APP_FOLDER}/pechat-desktop`;
export const ICON = 'pechat-desktop';

type MenuItem = (typeof MENU)[number];

const lines = (...all: string[]): string => `${all.join('\n')}\n`;
const named = ({ en, ru }: MenuItem): string[] => [`Name=${en}`, `Name[ru]=${ru}`];
const command = ({ action }: MenuItem): string => `Exec=${PROGRAM} --${action} %F`;

export function applicationEntry(): string {
  return lines(
    '[Desktop Entry]',
    'Type=Application',
    'Name=Pechat',
    'Comment=Sign, verify and archive documents',
    'Comment[ru]=Подписание, проверка и хранение документов',
    `Exec=${PROGRAM} %U`,
    `Icon=${ICON}`,
    'Categories=Office;',
    `StartupWMClass=${APP_ID}`,
    `MimeType=${FILE_TYPES.map(({ mediaType }) => `${mediaType};`).join('')}`,
  );
}

/** No standard covers the file manager's menu, so each file manager gets its own form. */
export function integrationFiles(): Record<string, string> {
  return {
    'usr/bin/pechat': lines('#!/bin/sh', `exec ${APP_FOLDER}/resources/bin/pechat "$@"`),
    'usr/share/mime/packages/pechat.xml': mediaTypes(),
    'usr/share/kio/servicemenus/pechat.desktop': dolphinMenu(),
    'usr/share/kservices5/ServiceMenus/pechat.desktop': dolphinMenu(),
    'usr/share/nautilus-python/extensions/pechat.py': pythonExtension('Nautilus'),
    'usr/share/caja-python/extensions/pechat.py': pythonExtension('Caja'),
    ...Object.fromEntries(
      MENU.flatMap((item) => [
        [`usr/share/nemo/actions/pechat-${item.action}.nemo_action`, nemoAction(item)],
        [`usr/share/file-manager/actions/pechat-${item.action}.desktop`, fileManagerAction(item)],
      ]),
    ),
  };
}

function mediaTypes(): string {
  const types = FILE_TYPES.flatMap(({ mediaType, extensions, title }) =>
    title
      ? [
          `  <mime-type type="${mediaType}">`,
          `    <comment>${title.en}</comment>`,
          `    <comment xml:lang="ru">${title.ru}</comment>`,
          ...extensions.map((extension) => `    <glob pattern="*.${extension}"/>`),
          '  </mime-type>',
        ]
      : [],
  );
  const namespace = 'http://www.freedesktop.org/standards/shared-mime-info';
  return lines(
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<mime-info xmlns="${namespace}">`,
    ...types,
    '</mime-info>',
  );
}

function dolphinMenu(): string {
  return lines(
    '[Desktop Entry]',
    'Type=Service',
    'X-KDE-ServiceTypes=KonqPopupMenu/Plugin',
    'MimeType=application/octet-stream;inode/directory;',
    `Actions=${MENU.map(({ action }) => `${action};`).join('')}`,
    ...MENU.flatMap((item) => [
      '',
      `[Desktop Action ${item.action}]`,
      ...named(item),
      `Icon=${ICON}`,
      command(item),
    ]),
  );
}

function nemoAction(item: MenuItem): string {
  const applies = ['Selection=notnone', 'Extensions=any;', 'Quote=double'];
  return lines('[Nemo Action]', ...named(item), `Icon-Name=${ICON}`, command(item), ...applies);
}

/** For PCManFM and the others that read the draft "Desktop Entry Specification extension for Menus and Actions". */
function fileManagerAction(item: MenuItem): string {
  const profile = ['', '[X-Action-Profile any]', 'MimeTypes=all/all;', command(item)];
  return lines('[Desktop Entry]', 'Type=Action', ...named(item), `Icon=${ICON}`, 'Profiles=any;', ...profile);
}

/** Nautilus 43 stopped passing the window before the files. */
function pythonExtension(fileManager: string): string {
  return `import subprocess
from gi.repository import GLib, GObject, ${fileManager}

MENU = ${JSON.stringify(MENU)}


class PechatMenu(GObject.GObject, ${fileManager}.MenuProvider):
    def get_file_items(self, *arguments):
        paths = [file.get_location().get_path() for file in arguments[-1]]
        return [self.item(entry, paths) for entry in MENU] if paths and all(paths) else []

    def item(self, entry, paths):
        language = "ru" if GLib.get_language_names()[0].startswith("ru") else "en"
        item = ${fileManager}.MenuItem(name="Pechat::" + entry["action"], label=entry[language])
        item.connect("activate", lambda _: subprocess.Popen(["${PROGRAM}", "--" + entry["action"], *paths]))
        return item
`;
}
