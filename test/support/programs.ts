// Runs the built command and other people's tools. Never blocks, so a test's own servers keep answering.
import { spawn } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');
export const LAUNCHER = join(ROOT, 'electron/cli/launcher.js');

export interface RunOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  input?: string | Buffer;
}

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
  bytes: Buffer;
}

/** Rejects only if the program cannot be started: a missing reference tool fails the test. */
export function run(program: string, args: string[], { cwd, env, input }: RunOptions = {}) {
  return new Promise<Outcome>((resolve, reject) => {
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
    const out: Buffer[] = [];
    const err: Buffer[] = [];
    child.stdout.on('data', (chunk) => out.push(chunk));
    child.stderr.on('data', (chunk) => err.push(chunk));
    child.stdin.on('error', () => {}).end(input);
    child.on('error', reject).on('close', (status) => {
      const bytes = Buffer.concat(out);
      resolve({ status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
    });
  });
}

/** Like `run`, but the program must succeed. */
export async function succeed(program: string, args: string[], options?: RunOptions) {
  const outcome = await run(program, args, options);
  if (outcome.status !== 0)
    throw new Error(`${program} ${args.join(' ')}\n${outcome.stderr}${outcome.stdout}`);
  return outcome;
}

/** The environment in which OpenSSL has its GOST engine. */
export const OPENSSL_ENV = { OPENSSL_CONF: join(import.meta.dirname, 'openssl.cnf') };

export function tryOpenssl(args: string[], options: RunOptions = {}) {
  return run('openssl', args, { ...options, env: { ...OPENSSL_ENV, ...options.env } });
}

export function openssl(args: string[], options: RunOptions = {}) {
  return succeed('openssl', args, { ...options, env: { ...OPENSSL_ENV, ...options.env } });
}

/** The built command, working in `folder` with its data in `folder/home`. */
export function pechatIn(folder: string, env: NodeJS.ProcessEnv = {}) {
  const base = { PECHAT_HOME: join(folder, 'home'), PECHAT_LANG: 'en', ...env };
  return (args: string[], options: RunOptions = {}) =>
    run(process.execPath, [LAUNCHER, ...args], { cwd: folder, ...options, env: { ...base, ...options.env } });
}
