import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { CLOSED_HANDLES_KEPT, SqliteHandle } from '../../native-host/system/sqlite.ts';
import { collectGarbage } from '../../native-host/system/v8-tuning.ts';

function abandonedStatement({ isClosed }) {
  const connection = new SqliteHandle(':memory:');
  const statement = new WeakRef(connection.statement('SELECT 1'));
  if (isClosed) {
    connection.close();
  }
  return statement;
}

test('SQLite objects are freed only in a collection that a closing connection asks for', async () => {
  const ofOpen = abandonedStatement({ isClosed: false });
  const ofClosed = abandonedStatement({ isClosed: true });
  // A weak reference holds its target until the end of the turn in which it was last used.
  await nextTurn();
  collectGarbage();
  expect(ofClosed.deref()).toBeDefined();

  await nextTurn();
  for (let count = 0; count < CLOSED_HANDLES_KEPT; count += 1) {
    new SqliteHandle(':memory:').close();
  }
  expect(ofClosed.deref()).toBeUndefined();
  expect(ofOpen.deref()).toBeDefined();
});
