import { useSignal } from '@preact/signals';
import { type Problem, problemOf } from '../../../native-host/base/errors.ts';

export interface Task {
  isRunning: boolean;
  problem: Problem | undefined;
  /** Does nothing while an earlier run is under way, so a double click saves once. */
  run(work: () => Promise<unknown>): Promise<void>;
  reset(): void;
}

/** Work that the user starts and waits for, such as saving a form. */
export function useTask(): Task {
  const isRunning = useSignal(false);
  const problem = useSignal<Problem | undefined>(undefined);
  const reset = (): void => {
    problem.value = undefined;
  };

  async function run(work: () => Promise<unknown>): Promise<void> {
    if (isRunning.peek()) {
      return;
    }
    isRunning.value = true;
    reset();
    try {
      await work();
    } catch (error) {
      problem.value = problemOf(error);
    }
    isRunning.value = false;
  }

  return { isRunning: isRunning.value, problem: problem.value, run, reset };
}
