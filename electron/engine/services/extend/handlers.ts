import type { Handlers } from '../context.ts';
import { extendFile } from './extend.ts';

export const handlers: Handlers<'extend'> = {
  'extend.run': async (input, context) => ({
    output: context.files.refer(await extendFile(input, context)),
    level: input.level,
  }),
};
