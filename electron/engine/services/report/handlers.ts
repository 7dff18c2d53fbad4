import type { Handlers } from '../context.ts';
import { checkReport, verifyAndReport } from './run.ts';

export const handlers: Handlers<'report'> = { 'report.check': checkReport, 'report.run': verifyAndReport };
