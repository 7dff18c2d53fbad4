import type { Handlers } from '../context.ts';
import { verifyFiles } from './run.ts';

export const handlers: Handlers<'verify'> = {
  'verify.run': verifyFiles,
  'verify.changes': async (input, context) => (await import('./pictures.ts')).showChanges(input, context),
};
