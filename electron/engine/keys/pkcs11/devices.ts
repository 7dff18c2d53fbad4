// Finds tokens among all the drivers that this engine knows.
import { parse } from 'node:path';
import { failure, isFailure, type PechatError } from '../../../api/errors.ts';
import type { TokenRef } from '../../../api/key.ts';
import { readPolicy, refuseIfLocked } from '../../io/policy.ts';
import type { KeyEnvironment, Resource } from '../environment.ts';
import { readChosenDrivers } from './chosen-drivers.ts';
import { canonicalPath, installedDrivers } from './discovery.ts';
import { ModuleOwner } from './module-owner.ts';
import type { Token } from './token.ts';

export interface Scan {
  path: string;
  tokens: Token[];
  error?: PechatError;
}

const OWNERS: Resource<Map<string, ModuleOwner>> = {
  open: () => new Map(),
  async close(owners) {
    await Promise.all([...owners.values()].map((owner) => owner.close()));
  },
};

export function knownDrivers({ home }: KeyEnvironment): string[] {
  const { drivers, lock } = readPolicy();
  const own = lock.includes('drivers')
    ? []
    : [...readChosenDrivers(home).map(canonicalPath), ...installedDrivers()];
  return [...new Set([...drivers.map(canonicalPath), ...own])];
}

/** For lists of everything, which a driver that has fallen silent must not hold up again and again. */
export function answeringDrivers(environment: KeyEnvironment): string[] {
  return knownDrivers(environment).filter((path) => !environment.use(OWNERS).get(path)?.silent);
}

export function driversFor({ driver, driverName }: TokenRef, environment: KeyEnvironment): string[] {
  if (driver) {
    const path = canonicalPath(environment.files.pathOf(driver));
    if (!readPolicy().drivers.map(canonicalPath).includes(path)) refuseIfLocked('drivers');
    return [path];
  }
  const bare = (name: string): string => name.toLowerCase().replace(/^lib/, '');
  const isNamed = (path: string): boolean =>
    bare(parse(path).base.replace(/\..*/, '')) === bare(driverName ?? '');
  return knownDrivers(environment).filter((path) => driverName === undefined || isNamed(path));
}

/** A driver's fault is part of the answer, so that it hides no other driver's tokens. */
export async function scanDriver(path: string, environment: KeyEnvironment): Promise<Scan> {
  const owners = environment.use(OWNERS);
  const owner = owners.get(path) ?? new ModuleOwner(path);
  owners.set(path, owner);
  try {
    return { path, tokens: await owner.scan() };
  } catch (error) {
    if (!isFailure(error)) throw error;
    return { path, tokens: [], error };
  }
}

export function scanDrivers(paths: string[], environment: KeyEnvironment): Promise<Scan[]> {
  return Promise.all(paths.map((path) => scanDriver(path, environment)));
}

export async function releaseDriver(path: string, environment: KeyEnvironment): Promise<void> {
  const owners = environment.use(OWNERS);
  const owner = owners.get(path);
  owners.delete(path);
  await owner?.close();
}

/** A token that two drivers show is taken from the first. */
export function tokensOf(scans: Scan[]): Token[] {
  const isSame = (one: Token, other: Token): boolean =>
    one.info.serial === other.info.serial && one.info.label === other.info.label;
  const all = scans.flatMap(({ tokens }) => tokens);
  return all.filter((token) => all.find((other) => isSame(token, other)) === token);
}

/** Those seen so far. No driver is started. */
export function openTokens(environment: KeyEnvironment): Token[] {
  return [...environment.use(OWNERS).values()].flatMap((owner) => owner.tokens);
}

export async function findToken(ref: TokenRef, environment: KeyEnvironment): Promise<Token> {
  const fits = ({ info }: Token): boolean =>
    (['serial', 'label', 'model', 'manufacturer'] as const).every(
      (field) => ref[field] === undefined || ref[field] === info[field],
    );
  const paths = driversFor(ref, environment);

  // A token that is known by its serial number need not wait for other drivers, which may hang.
  const seenIn = paths.find((path) => ref.serial && environment.use(OWNERS).get(path)?.tokens.some(fits));
  const again = seenIn === undefined ? undefined : await scanDriver(seenIn, environment);
  if (again?.error) throw again.error;
  const scans = again?.tokens.some(fits) ? [again] : await scanDrivers(paths, environment);

  const [token, ...others] = tokensOf(scans).filter(fits);
  if (!token) throw explainAbsence(ref, scans);
  if (others.length === 0) return token;
  const tokens = [token, ...others].map(({ name, info }) => `${name} (${info.serial})`).join(', ');
  throw failure('token-ambiguous', { tokens });
}

function explainAbsence(ref: TokenRef, scans: Scan[]): PechatError {
  if (scans.length === 0) return failure('driver-none');
  const errors = scans.flatMap(({ error }) => error ?? []);
  if (errors[0] && errors.length === scans.length) return errors[0];
  const token = ref.label || ref.serial;
  const absence = token ? failure('token-absent', { token }) : failure('token-none');
  return errors[0] ? absence.because(errors[0]) : absence;
}
