import type { SignJob } from '../../../api/commands/sign.ts';
import type { Extending } from '../../formats/extending.ts';
import type { Context } from '../context.ts';

/** Makes no connection. Throws if the level is out of reach from the start. For B, nothing is loaded. */
export async function prepareLevel(job: SignJob, context: Context): Promise<Extending | undefined> {
  const { level = 'B' } = job;
  if (level === 'B') return undefined;
  return (await import('../extend/extending.ts')).prepareExtending({ ...job, level }, context);
}
