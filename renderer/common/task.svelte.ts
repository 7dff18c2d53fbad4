import { untrack } from 'svelte';
import type { Progress } from '../../electron/api/command.ts';
import type { Failure } from '../../electron/api/errors.ts';
import { askHost, desktop } from '../bridge/host.ts';
import { noteError } from './recent-errors.ts';
import { toastError } from './toasts.svelte.ts';

const SLOW_AFTER_MS = 500;

/** Pass it to `call` as its options. */
export interface Control {
  signal: AbortSignal;
  onEvent(progress: Progress): void;
}

/** One piece of work at a time, with its progress and its error. `TaskStatus` shows it. */
export class Task {
  running = $state(false);
  /** It has run long enough to deserve a progress bar. */
  slow = $state(false);
  progress = $state.raw<Progress>();
  error = $state.raw<Failure>();
  #controller: AbortController | undefined;
  #hasLostItsPlace = false;

  /** Gives `undefined` if the work failed, was cancelled, or was overtaken by a later run, which cancels it. */
  async run<Result>(work: (control: Control) => Promise<Result>): Promise<Result | undefined> {
    this.cancel();
    const controller = (this.#controller = new AbortController());
    const isLatest = (): boolean => this.#controller === controller;
    const timer = setTimeout(() => {
      if (!isLatest()) return;
      this.slow = true;
      // Work that is waiting sends no more events, so the task bar gets the last one now.
      this.#advance(this.progress);
    }, SLOW_AFTER_MS);
    this.running = true;
    this.error = undefined;
    try {
      const onEvent = (progress: Progress): unknown => isLatest() && this.#advance(progress);
      const result = await work({ signal: controller.signal, onEvent });
      return isLatest() ? result : undefined;
    } catch (error) {
      if (isLatest()) this.error = this.#hasLostItsPlace ? toastError(error) : noteError(error);
      return undefined;
    } finally {
      clearTimeout(timer);
      if (isLatest()) {
        this.#advance(undefined);
        this.running = this.slow = false;
      }
    }
  }

  readonly cancel = (): void => this.#controller?.abort();

  /** Give this to `onMount` for work that goes on when the user looks elsewhere: its error then comes as a toast. */
  readonly whileShown = (): (() => void) => {
    this.#hasLostItsPlace = false;
    return () => (this.#hasLostItsPlace = true);
  };

  #advance(progress: Progress | undefined): void {
    this.progress = progress;
    if (!desktop || !untrack(() => this.slow)) return;
    void askHost('progress', {
      fraction: progress?.total ? Math.min(1, progress.done / progress.total) : null,
    });
  }
}
