// A handle to a file that the user opened is leave to read it, and no more. The contract names its fields
// by what is done to them, so one walk over any input holds the window to that.
import { basename } from 'node:path';
import { failure } from '../api/errors.ts';
import type { Grant, Handles } from './handles.ts';

const GRANT_NEEDED = new Map<string, Grant>([
  ['driver', 'driver'],
  ['driversFrom', 'driver'],
  ['out', 'save'],
]);

/** Throws unless each file in `input` was given for the use that its field makes of it. */
export function checkGrants(input: unknown, handles: Handles, field = ''): void {
  if (typeof input !== 'object' || input === null) return;
  if (Array.isArray(input)) {
    for (const item of input) checkGrants(item, handles, field);
    return;
  }
  const fields = input as Record<string, unknown>;
  if (typeof fields.handle === 'string') {
    const { path, grant } = handles.claimOf({ handle: fields.handle });
    const needed = GRANT_NEEDED.get(field) ?? grant;
    if (grant !== needed || fields.name !== basename(path)) throw failure('handle-invalid');
  }
  // Only a save dialog has asked the user about replacing, and only about the one file.
  if (fields.replace === true && (!fields.out || fields.outDir)) throw failure('handle-invalid');
  for (const [name, value] of Object.entries(fields)) checkGrants(value, handles, name);
}
