// The installers. `npm run package` stages the files first; each system builds its own, for its native parts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FILE_TYPES } from './installers/desktop-integration.ts';
import { DEB_DEPENDENCIES, MAINTAINER, RPM_DEPENDENCIES } from './installers/linux-package.ts';

const electronDist = process.env.ELECTRON_OVERRIDE_DIST_PATH;
const electronVersion = electronDist
  ? readFileSync(join(electronDist, 'version'), 'utf8').trim()
  : JSON.parse(readFileSync('node_modules/electron/package.json', 'utf8')).version;

/** Files outside the application's folder, for a deb and an rpm alike. */
const LINUX_FILES = ['release/stage/linux/usr=/'];
const ENTITLEMENTS = 'build/installers/entitlements.mac.plist';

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

  // No AppImage: it cannot carry Chromium's sandbox helper, and would run without the sandbox.
  linux: {
    target: ['deb', 'rpm'],
    executableName: 'pechat-desktop',
    syncDesktopName: true,
    category: 'Office',
    maintainer: MAINTAINER,
    mimeTypes: FILE_TYPES.map(({ mediaType }) => mediaType),
  },
  deb: { depends: DEB_DEPENDENCIES, fpm: LINUX_FILES },
  rpm: { depends: RPM_DEPENDENCIES, fpm: LINUX_FILES },
  win: { target: 'nsis' },
  nsis: {
    oneClick: false,
    perMachine: true,
    include: 'release/stage/macros.nsh',
    installerLanguages: ['en_US', 'ru_RU'],
  },
  mac: {
    target: 'dmg',
    category: 'public.app-category.productivity',
    entitlements: ENTITLEMENTS,
    entitlementsInherit: ENTITLEMENTS,
    fileAssociations: FILE_TYPES.map(({ extensions, title }) => ({
      ext: extensions,
      name: title?.en,
      role: 'Viewer',
      rank: title ? 'Default' : 'Alternate',
    })),
  },
};
