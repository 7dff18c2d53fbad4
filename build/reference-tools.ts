// Makes sure that the reference tools, which check our output, are installed. A missing one fails the run.
import { requirePackages } from './debian.ts';

const DEBIAN_PACKAGES = [
  'chromium',
  'fonts-dejavu-core',
  'libengine-gost-openssl',
  'libgtk-3-0',
  'libssl-dev',
  'libxml2-utils',
  'opensc',
  'openssl',
  'poppler-utils',
  'procps',
  'qpdf',
  'softhsm2',
  'xauth',
  'xmlsec1',
  'xvfb',
];

/** For building installers and a clean system to try them in. */
const FOR_INSTALLERS = ['binutils', 'mmdebstrap', 'nsis', 'python3-pip', 'rpm'];

requirePackages([...DEBIAN_PACKAGES, ...(process.argv.includes('installers') ? FOR_INSTALLERS : [])]);
