// Reads paths, one JSON string to a line, and removes them once its parent has gone.
import { rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';

async function cleanUp(): Promise<void> {
  const lines = await Array.fromAsync(createInterface({ input: process.stdin }));
  await Promise.allSettled(
    lines.map(async (line) => rm(JSON.parse(line) as string, { recursive: true, force: true })),
  );
}

void cleanUp();
