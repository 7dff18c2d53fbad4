import type { Language } from '../../api/catalogue.ts';
import type { FileRef } from '../../api/command.ts';
import type { Area, CheckedInput, CommandName, Event, Result } from '../../api/contract.ts';
import type { Resource } from '../keys/environment.ts';

/** Turns the contract's file references into paths and back. */
export interface FileAccess {
  /** Throws for a reference that this engine's host did not give out. */
  pathOf(file: FileRef): string;
  refer(path: string): FileRef;
}

export type { Resource };

/** All that a use case may know of the world. */
export interface Context {
  home: string;
  files: FileAccess;
  /** For text that goes into files: stamps, reports. Everything else is returned untranslated. */
  language: Language;
  signal: AbortSignal;
  now(): Date;
  /** Opens a resource on first use. The engine closes it. */
  use<Value>(resource: Resource<Value>): Value;
}

export type Handler<Name extends CommandName> = (
  input: CheckedInput<Name>,
  context: Context,
  emit: (event: Event<Name>) => void,
) => Result<Name> | Promise<Result<Name>>;

export type Handlers<Of extends Area> = { [Name in CommandName & `${Of}.${string}`]: Handler<Name> };
