import { atMost } from '../../base/at-most.ts';

export type Attempt<Result> = (signal: AbortSignal) => Promise<Result>;

/**
 * Starts each attempt when the one before it has failed, or has had `headStart` milliseconds. The
 * first to succeed wins, and the others are aborted. If all fail, it throws the first error that
 * `isTelling`, or else the error of the first attempt.
 */
export async function raceInTurn<Result>(
  attempts: Attempt<Result>[],
  { headStart, isTelling }: { headStart: number; isTelling(error: unknown): boolean },
  signal: AbortSignal,
): Promise<Result> {
  const started = new Set<AbortController>();
  const runs: Promise<{ own: AbortController; result: Result }>[] = [];
  signal.addEventListener('abort', () => abortAll(started));
  for (const attempt of attempts) {
    signal.throwIfAborted();
    const own = new AbortController();
    started.add(own);
    runs.push(attempt(own.signal).then((result) => ({ own, result })));
    const successOrOwnFailure = Promise.race([Promise.any(runs), runs.at(-1)]);
    if (await atMost(headStart, successOrOwnFailure).catch(() => undefined)) {
      break;
    }
  }
  const winner = await Promise.any(runs).catch(({ errors }: AggregateError) => {
    signal.throwIfAborted();
    throw errors.find(isTelling) ?? errors[0];
  });
  abortAll([...started].filter((own) => own !== winner.own));
  return winner.result;
}

function abortAll(controllers: Iterable<AbortController>): void {
  for (const controller of controllers) {
    controller.abort();
  }
}
