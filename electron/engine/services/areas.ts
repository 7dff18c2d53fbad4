import type { Area } from '../../api/contract.ts';
import type { Handlers } from './context.ts';

/** Each area's code loads on first use, so a short command pays only for what it runs. */
export const AREAS: { [Name in Area]: () => Promise<{ handlers: Handlers<Name> }> } = {
  audit: () => import('./audit/handlers.ts'),
  archive: () => import('./archive/handlers.ts'),
  auth: () => import('./auth/handlers.ts'),
  backup: () => import('./backup/handlers.ts'),
  ca: () => import('./ca/handlers.ts'),
  certificates: () => import('./certificates/handlers.ts'),
  keys: () => import('./keys/handlers.ts'),
  tokens: () => import('./tokens/handlers.ts'),
  powers: () => import('./powers/handlers.ts'),
  report: () => import('./report/handlers.ts'),
  settings: () => import('./settings/handlers.ts'),
  sign: () => import('./sign/handlers.ts'),
  messages: () => import('./messages/handlers.ts'),
  extend: () => import('./extend/handlers.ts'),
  trust: () => import('./trust/handlers.ts'),
  verify: () => import('./verify/handlers.ts'),
  workspace: () => import('./workspace/handlers.ts'),
  workstation: () => import('./workstation/handlers.ts'),
};
