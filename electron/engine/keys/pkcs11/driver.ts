// One run of the process that owns a PKCS #11 module.
import { delimiter, dirname } from 'node:path';
import { failure } from '../../../api/errors.ts';
import { SupervisedProcess } from '../supervised/process.ts';
import type { Calls } from './module.ts';

export class Driver extends SupervisedProcess<Calls> {
  readonly path: string;

  constructor(path: string) {
    super({
      entry: 'engine/keys/pkcs11/driver',
      env: process.platform === 'win32' ? withOnPath(dirname(path)) : process.env,
      crashed: () => failure('driver-crashed', { path }),
      silent: (seconds) => failure('driver-silent', { path, seconds }),
    });
    this.path = path;
  }
}

/** Windows does not look beside a DLL for those that it needs, and Yubico's and ESMART's need their neighbours. */
function withOnPath(folder: string): NodeJS.ProcessEnv {
  const others = Object.entries(process.env).filter(([name]) => name.toUpperCase() !== 'PATH');
  return { ...Object.fromEntries(others), PATH: [folder, process.env.PATH].join(delimiter) };
}
