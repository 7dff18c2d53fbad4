import type { Handlers } from '../context.ts';
import { findDamage } from './damage.ts';
import { repair } from './repair.ts';

export const handlers: Handlers<'backup'> = {
  'backup.create': async (...call) => (await import('./create.ts')).createBackup(...call),
  'backup.preview': async (input, context) => (await import('./restore.ts')).previewRestoring(input, context),
  'backup.restore': async (...call) => (await import('./restore.ts')).restoreBackup(...call),
  'backup.findDamage': async (_, context) => ({ damage: await findDamage(context) }),
  'backup.repair': (_, context) => repair(context),
};
