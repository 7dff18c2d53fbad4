// What a deb and an rpm say of themselves.
import { OLDEST_GLIBC } from '../portable-modules.ts';

export const MAINTAINER = 'Pechat contributors';

export const DEB_DEPENDENCIES = [
  `libc6 (>= ${OLDEST_GLIBC})`,
  'libstdc++6',
  'libgtk-3-0 | libgtk-3-0t64',
  'libasound2 | libasound2t64',
  'libgbm1',
  'libnss3',
  'libx11-xcb1',
];

/** By library, since distributions name their packages differently. */
export const RPM_DEPENDENCIES = [
  `libc.so.6(GLIBC_${OLDEST_GLIBC})(64bit)`,
  ...[
    'libstdc++.so.6',
    'libgtk-3.so.0',
    'libasound.so.2',
    'libgbm.so.1',
    'libnss3.so',
    'libX11-xcb.so.1',
  ].map((name) => `${name}()(64bit)`),
];
