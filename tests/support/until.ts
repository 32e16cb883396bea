import { setTimeout as delay } from 'node:timers/promises';

/** Waits for `look` to give something truthy, and gives that. The limit only ends a hang. */
export async function until(look, limit = Number(process.env.RULIE_TEST_TIMEOUT ?? 90_000)) {
  const deadline = performance.now() + limit;
  const timeout = new Error(`Never came true: ${look}`);
  for (;;) {
    const found = await look();
    if (found) {
      return found;
    }
    if (performance.now() > deadline) {
      throw timeout;
    }
    await delay(25);
  }
}
