// What the window remembers between runs.
import { join } from 'node:path';
import * as v from 'valibot';
import { Habits } from '../../../api/commands/workspace.ts';
import { changeStored, readStored } from '../../io/stored-json.ts';

const Memory = v.object({ habits: Habits, image: v.optional(v.string()), recent: v.array(v.string()) });
export type Memory = v.InferOutput<typeof Memory>;

const FORMAT = { version: 1, schema: Memory };

const BLANK: Memory = { habits: {}, recent: [] };

export function readMemory(home: string): Memory {
  return readStored(join(home, 'workspace.json'), FORMAT) ?? BLANK;
}

export function changeMemory(home: string, change: (memory: Memory) => Memory): Promise<Memory> {
  return changeStored(join(home, 'workspace.json'), FORMAT, (before = BLANK) => change(before));
}
