/** Waits for the work, but no longer than this. The work itself goes on. */
export async function atMost(time: number, work: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise((resolve) => {
    timer = setTimeout(resolve, time);
  });
  await Promise.race([work, timeout]).finally(() => clearTimeout(timer));
}
