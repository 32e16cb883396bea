/** Waits for the work, but no longer than `time`, and then gives nothing. The work itself goes on. */
export function atMost<Result>(time: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), time);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
