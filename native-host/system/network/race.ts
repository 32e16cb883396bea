export type Attempt<Result> = (signal: AbortSignal) => Promise<Result>;

/**
 * Starts each attempt when the one before it has failed, or has had `headStart` milliseconds. The
 * first to succeed wins, and the others are aborted. If all fail, it fails with an AggregateError
 * that has their errors in order.
 */
export function raceInTurn<Result>(
  attempts: Attempt<Result>[],
  headStart: number,
  signal: AbortSignal,
): Promise<Result> {
  const started: AbortController[] = [];
  const errors: unknown[] = [];
  let failures = 0;
  let isOver = false;
  let timer: NodeJS.Timeout | undefined;

  return new Promise((resolve, reject) => {
    function startNext(): void {
      clearTimeout(timer);
      const index = started.length;
      const attempt = attempts[index];
      if (attempt && !isOver && !signal.aborted) {
        const own = new AbortController();
        started.push(own);
        timer = setTimeout(startNext, headStart);
        attempt(own.signal).then(
          (result) => succeed(own, result),
          (error: unknown) => fail(index, error),
        );
      }
    }

    function succeed(winner: AbortController, result: Result): void {
      abortAllBut(winner);
      resolve(result);
    }

    function fail(index: number, error: unknown): void {
      errors[index] = error;
      failures += 1;
      if (failures === attempts.length) {
        reject(new AggregateError(errors));
      }
      startNext();
    }

    function abortAllBut(winner?: AbortController): void {
      if (!winner || !isOver) {
        isOver = true;
        clearTimeout(timer);
        for (const other of started.filter((each) => each !== winner)) {
          other.abort();
        }
      }
    }

    signal.throwIfAborted();
    signal.addEventListener('abort', () => {
      abortAllBut();
      reject(signal.reason);
    });
    startNext();
  });
}
