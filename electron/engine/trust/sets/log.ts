// What is remembered beside the sets' lists: the fingerprints that the user compared, and when each set was updated.
import { join } from 'node:path';
import * as v from 'valibot';
import { TRUST_SETS } from '../../../api/trust-sets.ts';
import { changeStored, readStored } from '../../io/stored-json.ts';

export const SET_LOG_FILE = 'lists/log.json';

const Updates = v.object({
  triedAt: v.string(),
  updatedAt: v.optional(v.string()),
  fromFolder: v.optional(v.boolean()),
});
const SetLog = v.object({
  confirmedRoots: v.array(v.string()),
  updates: v.record(v.picklist(TRUST_SETS), Updates),
});
export type SetLog = v.InferOutput<typeof SetLog>;

const FORMAT = { version: 1, schema: SetLog };
const EMPTY: SetLog = { confirmedRoots: [], updates: {} };

export function readSetLog(home: string): SetLog {
  return readStored(join(home, SET_LOG_FILE), FORMAT) ?? EMPTY;
}

export function changeSetLog(home: string, change: (before: SetLog) => Partial<SetLog>): Promise<SetLog> {
  return changeStored(join(home, SET_LOG_FILE), FORMAT, (before = EMPTY) => ({
    ...before,
    ...change(before),
  }));
}
