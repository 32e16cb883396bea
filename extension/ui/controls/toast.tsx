import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { problemOf } from '../../../native-host/base/errors.ts';
import { say } from '../../words.ts';
import { sentenceOfProblem } from '../state/problems.ts';
import { IconButton } from './button.tsx';

const SHOWN_MS = 4000;

interface Toast {
  text: string;
  undo?: () => Promise<unknown>;
  isError?: boolean;
  /** The toast goes away by itself, because its undo is also offered elsewhere. */
  isBrief?: boolean;
}

const current = signal<Toast | undefined>(undefined);

/** A toast with an undo or an error stays until it is closed or replaced. */
export function showToast(toast: Toast): void {
  current.value = toast;
  if (toast.isBrief || !(toast.undo || toast.isError)) {
    setTimeout(() => current.peek() === toast && closeToast(), SHOWN_MS);
  }
}

/** Runs a quick action, and shows any failure in a toast. */
export async function attempt(work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    showFailure(error);
  }
}

export function showFailure(error: unknown): void {
  showToast({ text: sentenceOfProblem(problemOf(error)), isError: true });
}

function closeToast(): void {
  current.value = undefined;
}

export function Toasts(): JSX.Element {
  const toast = current.value;
  const undo = (): void => {
    closeToast();
    void attempt(async () => toast?.undo?.());
  };
  return (
    <div class="toasts" role="status">
      {toast && (
        <div class="toast">
          <p>{toast.text}</p>
          {toast.undo && (
            <button type="button" class="undo" onClick={undo}>
              {say('undo')}
            </button>
          )}
          <IconButton icon="close" label={say('dismiss')} onClick={closeToast} />
        </div>
      )}
    </div>
  );
}
