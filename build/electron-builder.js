// The installers. `npm run package` stages the files first; each system builds its own, for its native parts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const electronDist = process.env.ELECTRON_OVERRIDE_DIST_PATH;
const electronVersion = electronDist
  ? readFileSync(join(electronDist, 'version'), 'utf8').trim()
  : JSON.parse(readFileSync('node_modules/electron/package.json', 'utf8')).version;

const CMS_FILES = [
  { ext: 'sig', name: 'Signature', mimeType: 'application/pkcs7-signature' },
  { ext: 'p7s', name: 'PKCS7 signature', mimeType: 'application/pkcs7-signature' },
  { ext: 'p7m', name: 'Signed or encrypted document', mimeType: 'application/pkcs7-mime' },
  { ext: 'enc', name: 'Encrypted document', mimeType: 'application/pkcs7-mime' },
];

/** @type {import('electron-builder').Configuration} */
export default {
  appId: 'app.pechat.desktop',
  // On Linux, this ties the window to its menu entry and icon, and names Pechat to the desktop's portals.
  extraMetadata: { desktopName: 'app.pechat.Pechat.desktop' },
  electronDist,
  electronVersion,
  directories: { app: 'release/stage/app', output: 'release', buildResources: 'build/installers' },
  artifactName: 'pechat-${version}-${os}-${arch}.${ext}',
  icon: 'resources/icons/icon.png',
  // All that main needs is bundled, so there are no packages to install, rebuild or collect.
  beforeBuild: () => false,
  publish: null,
  electronLanguages: ['en', 'en-GB', 'en_GB', 'en-US', 'ru'],
  extraResources: [
    { from: 'release/stage/engine', to: 'engine' },
    // A folder of this name is left out unless it is named.
    { from: 'release/stage/engine/node_modules', to: 'engine/node_modules' },
    {
      from: 'build/installers/bin',
      to: 'bin',
      filter: [process.platform === 'win32' ? 'pechat.cmd' : 'pechat'],
    },
  ],
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    ...(parseInt(electronVersion) >= 29 && { grantFileProtocolExtraPrivileges: false }),
    resetAdHocDarwinSignature: true,
  },
  fileAssociations: CMS_FILES,

  // Pechat offers itself for PDFs under "Open with", and never takes them from the user's reader.
  linux: {
    target: ['AppImage', 'deb'],
    executableName: 'pechat-desktop',
    syncDesktopName: true,
    category: 'Office',
    maintainer: 'Pechat contributors',
    mimeTypes: ['application/pdf'],
  },
  deb: { fpm: ['build/installers/deb/pechat=/usr/bin/pechat'] },
  win: { target: 'nsis' },
  nsis: {
    oneClick: false,
    perMachine: true,
    include: 'build/installers/open-with.nsh',
    installerLanguages: ['en_US', 'ru_RU'],
  },
  mac: {
    target: 'dmg',
    category: 'public.app-category.productivity',
    fileAssociations: [{ ext: 'pdf', name: 'PDF document', role: 'Viewer', rank: 'Alternate' }],
  },
};
