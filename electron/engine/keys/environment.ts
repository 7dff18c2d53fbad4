import type { FileRef } from '../../api/command.ts';

/** Something that outlives one call, such as a token's driver or the archive's connection. */
export interface Resource<Value> {
  open(home: string): Value;
  close(value: Value): void | Promise<void>;
}

/** All that a key provider may know of the world. A use case's context is one. */
export interface KeyEnvironment {
  home: string;
  files: { pathOf(file: FileRef): string; refer(path: string): FileRef };
  signal: AbortSignal;
  now(): Date;
  /** Opens a resource on first use. The engine closes it. */
  use<Value>(resource: Resource<Value>): Value;
}
