import { afterAll, expect, onTestFinished } from 'vitest';
import { Engine } from '../../electron/engine/services/engine.ts';
import { plainFiles } from '../../electron/engine/services/plain-files.ts';
import type { Call } from '../../electron/api/contract.ts';
import { Scratch } from './scratch.ts';
import { Services } from './services.ts';

/** A folder that lasts for the running test. */
export function scratchForTest() {
  const scratch = new Scratch();
  onTestFinished(() => scratch.remove());
  return scratch;
}

/** A folder that lasts for the test file. Call it at the top level. */
export function scratchForFile() {
  const scratch = new Scratch();
  afterAll(() => scratch.remove());
  return scratch;
}

/** A loopback server that lasts for the test file. Call it at the top level. */
export async function servicesForFile() {
  const services = await Services.start();
  afterAll(() => services.stop());
  return services;
}

/** The contract, answered in this process for the running test. */
export function engineForTest(home: string, now?: () => Date): Call {
  const engine = new Engine({ home, files: plainFiles, now });
  onTestFinished(() => engine.close());
  return (name, input, options) => engine.answer({ name, input, language: 'en', ...options });
}

export const file = plainFiles.refer;

/** Matches the engine's error with this code. */
export const refusal = (code: string) => expect.objectContaining({ code });
