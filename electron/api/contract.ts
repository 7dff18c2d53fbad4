// Every command that the engine answers. A name is `area.verb`, and each area has a file in commands/.
import type * as v from 'valibot';
import { signCommands } from './commands/sign.ts';
import { extendCommands } from './commands/extend.ts';
import { messagesCommands } from './commands/messages.ts';
import { powersCommands } from './commands/powers.ts';
import { trustCommands } from './commands/trust.ts';
import { verifyCommands } from './commands/verify.ts';
import { auditCommands } from './commands/audit.ts';
import { archiveCommands } from './commands/archive.ts';
import { authCommands } from './commands/auth.ts';
import { backupCommands } from './commands/backup.ts';
import { caCommands } from './commands/ca.ts';
import { certificatesCommands } from './commands/certificates.ts';
import { keysCommands } from './commands/keys.ts';
import { tokensCommands } from './commands/tokens.ts';
import { settingsCommands } from './commands/settings.ts';
import { workspaceCommands } from './commands/workspace.ts';
import { workstationCommands } from './commands/workstation.ts';

export const contract = {
  ...auditCommands,
  ...archiveCommands,
  ...authCommands,
  ...backupCommands,
  ...caCommands,
  ...certificatesCommands,
  ...keysCommands,
  ...tokensCommands,
  ...settingsCommands,
  ...signCommands,
  ...extendCommands,
  ...messagesCommands,
  ...powersCommands,
  ...trustCommands,
  ...verifyCommands,
  ...workspaceCommands,
  ...workstationCommands,
};

type Contract = typeof contract;

export type CommandName = keyof Contract;
export type Area = CommandName extends `${infer Name}.${string}` ? Name : never;

/** What a caller sends. */
export type Input<Name extends CommandName> = v.InferInput<Contract[Name]['input']>;
/** What a handler receives: checked, with defaults filled in. */
export type CheckedInput<Name extends CommandName> = v.InferOutput<Contract[Name]['input']>;
export type Result<Name extends CommandName> = NonNullable<Contract[Name]['types']>['result'];
export type Event<Name extends CommandName> = NonNullable<Contract[Name]['types']>['event'];

export interface CallOptions<Name extends CommandName> {
  signal?: AbortSignal;
  onEvent?: (event: Event<Name>) => void;
}

/** Calls a command, wherever the engine runs. Rejects with a `PechatError`. */
export type Call = <Name extends CommandName>(
  name: Name,
  input: Input<Name>,
  options?: CallOptions<Name>,
) => Promise<Result<Name>>;

export function isCommandName(name: string): name is CommandName {
  return Object.hasOwn(contract, name);
}
