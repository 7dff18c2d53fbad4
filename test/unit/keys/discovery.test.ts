import { mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { installedDrivers } from '../../../electron/engine/keys/pkcs11/discovery.ts';
import { scratchForTest } from '../../support/fixtures.ts';

function machineWith(files: Record<string, string>) {
  const scratch = scratchForTest();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(scratch.path(name)), { recursive: true });
    scratch.write(name, content);
  }
  const env = {
    XDG_CONFIG_HOME: scratch.path('config'),
    SystemRoot: scratch.path('Windows'),
    ProgramFiles: scratch.path('Programs'),
  };
  const found = (platform) =>
    installedDrivers({ platform, env, root: scratch.folder }).map((path) =>
      relative(realpathSync(scratch.folder), path).replaceAll(sep, '/'),
    );
  return { scratch, found };
}

test.skipIf(process.platform === 'win32')(
  'on Linux, vendors’ modules come first, then p11-kit’s list, each once and without the trust module',
  () => {
    const { scratch, found } = machineWith({
      'usr/lib/opensc-pkcs11.so': '',
      'opt/aktivco/rutokenecp/amd64/librtpkcs11ecp.so': '',
      'usr/lib/pkcs11/p11-kit-trust.so': '',
      'usr/lib/pkcs11/listed.so': '',
      'opt/own.so': '',
      'usr/share/p11-kit/modules/opensc.module': '# module: other.so\nmodule: opensc-pkcs11.so\n',
      'usr/share/p11-kit/modules/trust.module': 'module: p11-kit-trust.so\n',
      'etc/pkcs11/modules/listed.module': 'module: listed.so\r\n',
      'config/pkcs11/modules/own.module': 'priority: 1\nmodule: /opt/own.so',
    });
    symlinkSync('../opensc-pkcs11.so', scratch.path('usr/lib/pkcs11/opensc-pkcs11.so'));
    expect(found('linux')).toEqual([
      'opt/aktivco/rutokenecp/amd64/librtpkcs11ecp.so',
      'usr/lib/opensc-pkcs11.so',
      'opt/own.so',
      'usr/lib/pkcs11/listed.so',
    ]);
  },
);

test.each([
  [
    'linux',
    [
      'usr/lib/libisbc_pkcs11_main.so',
      `opt/cprocsp/lib/${process.arch === 'arm64' ? 'aarch64' : 'amd64'}/libcppkcs11.so`,
    ],
  ],
  ['win32', ['Windows/System32/isbc_pkcs11_main.dll']],
  ['darwin', ['opt/cprocsp/lib/libcppkcs11.dylib']],
  ['win32', ['Windows/System32/rtPKCS11ECP.dll', 'Programs/Yubico/Yubico PIV Tool/bin/libykcs11.dll']],
  ['darwin', ['Library/Frameworks/rtpkcs11ecp.framework/rtpkcs11ecp', 'Library/OpenSC/lib/opensc-pkcs11.so']],
])('on %s, modules are found where their installers put them', (platform, paths) => {
  expect(machineWith(Object.fromEntries(paths.map((path) => [path, '']))).found(platform)).toEqual(paths);
});
