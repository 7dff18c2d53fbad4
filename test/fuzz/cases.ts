// Runs one target's cases until its time is up. It keeps the current case on disk, in case it dies.
import { mkdirSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { hash } from 'node:crypto';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { Desk, tolerate, type Sample } from './desk.ts';
import { Random } from './mutation/random.ts';

export interface Order {
  target: string;
  seed: number;
  folder: string;
  first: number;
  seconds: number;
}

export interface Tally {
  index: number;
  name: string;
  seconds: number;
  processorSeconds: number;
  findings: number;
}

const MAX_KEPT = 50;

const { target, seed, folder, first, seconds } = JSON.parse(process.argv[2]!) as Order;
const work = join(folder, target);
mkdirSync(work, { recursive: true });

// A mutated address must never be reached. Every case runs offline, so to try is a finding.
Socket.prototype.connect = () => {
  throw new Error('A connection was attempted');
};

const desk = new Desk(join(folder, 'files'), work);
const samples: Sample[] = await (await import(`./targets/${target}.ts`)).samples(desk);
// A target that refuses its own files, or does not find them valid, would test nothing.
for (const sample of samples) await sample.check(sample.bytes);

const current = new Int32Array(new SharedArrayBuffer(4));
new Worker(join(import.meta.dirname, 'watchdog.ts'), { workerData: current }).unref();
const tallyFile = openSync(join(work, 'tally'), 'w');
const start = { time: Date.now(), usage: process.cpuUsage() };
const counts = new Map<string, number>();
let findings = 0;

function record(index: number, name: string) {
  const { user, system } = process.cpuUsage(start.usage);
  const spent = { seconds: (Date.now() - start.time) / 1000, processorSeconds: (user + system) / 1e6 };
  writeSync(tallyFile, JSON.stringify({ index, name, findings, ...spent } satisfies Tally).padEnd(200), 0);
  Atomics.store(current, 0, index);
}

/** Keeps the first few inputs of each kind, a kind being the place that threw. */
function report(error: unknown, name: string, bytes: Buffer, index: number) {
  findings++;
  const text = (error as Error).stack ?? String(error);
  const kind = hash('sha256', /at .*(electron|fuzz)\/.*/.exec(text)?.[0] ?? text).slice(0, 8);
  counts.set(kind, (counts.get(kind) ?? 0) + 1);
  if (counts.get(kind)! > MAX_KEPT) return;
  const path = join(folder, 'findings', `${target}-${kind}-${index}`);
  writeFileSync(`${path}.txt`, `Case ${index}, from ${name}\n${text}\n`);
  writeFileSync(`${path}-${name}`, bytes);
  console.log(`${path}-${name}: ${text.split('\n')[0]}`);
}

let index = first;
do {
  const random = new Random(seed, target, index);
  const { name, bytes, mutate, check } = random.pick(samples);
  const changed = mutate(bytes, random);
  record(index, name);
  desk.put('current', changed);
  await tolerate(() => check(changed)).catch((error) => report(error, name, changed, index));
  index++;
  // The addon's collected objects are freed only between turns.
  await setImmediate();
} while (Date.now() - start.time < seconds * 1000);
record(index - 1, '');
await desk.engine.close();
