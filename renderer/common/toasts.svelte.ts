// Short messages below the window, for what has no place of its own on the screen.
import type { Failure } from '../../electron/api/errors.ts';
import type { Tone } from './look.ts';
import { noteError } from './recent-errors.ts';

interface Toast {
  id: number;
  text?: string;
  tone?: Tone;
  error?: Failure;
  action?: { label: string; run(): unknown };
}

const LIFETIME_MS = 7000;
const MOST_SHOWN = 3;

export const toasts = $state<Toast[]>([]);
let lastId = 0;

/** Good news leaves by itself. Any other stays until it is dismissed. */
export function toast(text: string, { tone = 'good', action }: Pick<Toast, 'tone' | 'action'> = {}): void {
  const id = show({ text, tone, action });
  if (tone === 'good') setTimeout(() => dismiss(id), LIFETIME_MS);
}

export function toastWarnings(warnings: string[]): void {
  for (const warning of warnings) toast(warning, { tone: 'warn' });
}

/** Fit for `.catch(toastError)`. Says nothing of a cancellation. */
export function toastError(cause: unknown): undefined {
  const error = noteError(cause);
  if (error) show({ error });
}

export function dismiss(id: number): void {
  const index = toasts.findIndex((shown) => shown.id === id);
  if (index >= 0) toasts.splice(index, 1);
}

/** Old news must not take room from a dialog. */
export function dismissGoodNews(): void {
  for (const { id } of toasts.filter(({ tone }) => tone === 'good')) dismiss(id);
}

function show(content: Omit<Toast, 'id'>): number {
  toasts.push({ id: ++lastId, ...content });
  toasts.splice(0, toasts.length - MOST_SHOWN);
  return lastId;
}
