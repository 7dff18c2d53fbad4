// A GOST token made of the module in gost-token/. It uses no test runner, so Playwright can use it too.
import { hash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { openssl, ROOT, succeed } from './programs.ts';
import { ADMIN_PIN, PIN, TestToken } from './softhsm.ts';

const SOURCES = join(import.meta.dirname, 'gost-token');

/** The files that device.c describes. */
type Setting =
  | 'label'
  | 'model'
  | 'serial'
  | 'slot'
  | 'signature-pin'
  | 'pad'
  | 'fault'
  | 'garbled'
  | 'vendor-kdf'
  | 'no-locks'
  | 'faulty-neighbour'
  | 'late-arrival'
  | 'unreadable'
  | 'attestation'
  | `${'' | 'admin-' | 'signature-'}pin${'' | '-tries'}`;

export class GostToken extends TestToken {
  static async create(folder: string, label = 'Rutoken') {
    const built = await build();
    const device = fs.mkdtempSync(join(folder, 'gost-token-'));
    const token = new GostToken(join(built, 'libgosttoken.so'), label, {
      GOST_TOKEN_FOLDER: device,
      GOST_TOKEN_CHIP: join(built, 'chip'),
    });
    token.set({ label, pin: PIN, 'admin-pin': ADMIN_PIN });
    return token;
  }

  /** `undefined` takes a setting away. */
  set(settings: Partial<Record<Setting, string | number | Buffer | undefined>>) {
    for (const [name, value] of Object.entries(settings)) {
      if (value === undefined) fs.rmSync(this.#path(name), { force: true });
      else fs.writeFileSync(this.#path(name), Buffer.isBuffer(value) ? value : String(value));
    }
  }

  read(name: Setting | 'calls' | 'leak' | 'insertion') {
    return fs.existsSync(this.#path(name)) ? fs.readFileSync(this.#path(name), 'utf8') : undefined;
  }

  unplug() {
    fs.writeFileSync(this.#path('removed'), '');
  }

  /** It comes back in another slot, with its sessions gone. */
  plugIn() {
    const count = String(Number(this.read('insertion') ?? 0) + 1);
    for (const name of ['insertion', 'slot']) fs.writeFileSync(this.#path(name), count);
    fs.rmSync(this.#path('removed'), { force: true });
  }

  /** The functions called since this was last asked. */
  takeCalls() {
    const calls = this.read('calls')?.split('\n') ?? [];
    fs.rmSync(this.#path('calls'), { force: true });
    return calls;
  }

  #path(name: string) {
    return join(this.env.GOST_TOKEN_FOLDER!, name);
  }
}

/** Builds once for each version of the sources. Test files that race each build, and one's folder is kept. */
async function build() {
  const sources = fs.readdirSync(SOURCES).map((name) => join(SOURCES, name));
  const version = hash('sha256', Buffer.concat(sources.map((path) => fs.readFileSync(path)))).slice(0, 16);
  const built = join(ROOT, 'node_modules', '.cache', `gost-token-${version}`);
  if (fs.existsSync(built)) return built;

  fs.mkdirSync(dirname(built), { recursive: true });
  const draft = fs.mkdtempSync(`${built}-`);
  const engines = (await openssl(['info', '-enginesdir'])).stdout.trim();
  const chip = join(SOURCES, 'chip.c');
  const module = sources.filter((path) => path.endsWith('.c') && path !== chip);
  const headers = join(ROOT, 'node_modules/pkcs11js/includes/pkcs11');
  await succeed('cc', [
    '-Wall',
    '-Werror',
    '-o',
    join(draft, 'chip'),
    chip,
    join(engines, 'gost.so'),
    `-Wl,-rpath,${engines}`,
    '-lcrypto',
  ]);
  await succeed('cc', [
    '-Wall',
    '-Werror',
    '-Wno-address',
    '-shared',
    '-fPIC',
    '-Wl,-Bsymbolic',
    `-I${headers}`,
    '-o',
    join(draft, 'libgosttoken.so'),
    ...module,
  ]);
  try {
    fs.renameSync(draft, built);
  } catch {
    fs.rmSync(draft, { recursive: true });
  }
  return built;
}
