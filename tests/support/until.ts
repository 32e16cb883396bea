import { setTimeout as delay } from 'node:timers/promises';
import { inspect } from 'node:util';
import { onTestFinished } from 'vitest';

const witnesses = new Set();

/** Has every wait that fails in this test print what `describe` gives. */
export function witness(name, describe) {
  const entry = { name, describe };
  witnesses.add(entry);
  onTestFinished(() => witnesses.delete(entry));
}

/** Waits for `look` to give something truthy, and gives that. The limit only ends a hang. */
export async function until(look, limit = Number(process.env.RULIE_TEST_TIMEOUT ?? 90_000)) {
  const deadline = performance.now() + limit;
  // Made here, where its stack still names the test.
  const timeout = new Error(`Never came true: ${look}`);
  for (;;) {
    const found = await look();
    if (found) {
      return found;
    }
    if (performance.now() > deadline) {
      timeout.message += `\nIt last gave ${inspect(found)}.${await testimony()}`;
      throw timeout;
    }
    await delay(25);
  }
}

async function testimony() {
  const statements = [...witnesses].map(async ({ name, describe }) => {
    const asking = (async () => describe())().catch((error) => `${error}`);
    const seen = await Promise.race([asking, delay(2000, 'no answer', { ref: false })]);
    return `\n${name}: ${inspect(seen, { depth: 4, breakLength: 120 })}`;
  });
  return (await Promise.all(statements)).join('');
}
