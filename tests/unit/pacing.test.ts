import { expect, test } from 'vitest';
import { ReconnectPace } from '../../native-host/mail/imap/sync/reconnect-pace.ts';
import { admit, NO_BURSTS } from '../../native-host/notifications/plan/bursts.ts';

/** Feeds the gate mails at the given times, and gives what it shows as "time kind count". */
function pace(arrivals) {
  let bursts = NO_BURSTS;
  const shown = [];
  let due = [];
  for (let now = 0; now <= 120_000; now += 100) {
    for (const [index, [at, ruleId = 'rule']] of arrivals.entries()) {
      const lead = { mailId: `mail ${index}`, ruleId };
      due.push(...(at === now ? [{ mailId: lead.mailId, lead, deliveries: [lead] }] : []));
    }
    const admitted = admit(bursts, due, now);
    bursts = admitted.bursts;
    for (const { kind, deliveries } of admitted.groups) {
      shown.push(`${now} ${kind} ${deliveries.length}`);
      due = due.filter((mail) => !deliveries.includes(mail.lead));
    }
  }
  return shown;
}

test('three mails in five seconds show singly and at once', () => {
  expect(pace([[0], [0], [4000], [5000]])).toEqual([
    '0 mail 1',
    '0 mail 1',
    '4000 mail 1',
    '5000 mail 1',
  ]);
});

test('more fold into one summary per rule', () => {
  const shown = pace([[0], [100], [200], [300], [400, 'other'], [500], [600, 'other'], [700]]);
  expect(shown.slice(3)).toEqual(['5200 summary 3', '5200 summary 2']);
});

test('a stream that never pauses is still summed up twice a minute', () => {
  const shown = pace(Array.from({ length: 140 }, (_, index) => [index * 500]));
  expect(shown.slice(3)).toEqual(['31500 summary 61', '62000 summary 61', '71000 summary 15']);
});

test('reconnecting starts at once, doubles to a minute, and resets only after a stable period', () => {
  const backOff = new ReconnectPace(() => 0);
  const waits = [0, 0, 0, 9000, 0, 0, 0, 0, 0, 10_000, 0].map(
    (uptime) => backOff.nextWait(uptime) / 1000,
  );
  expect(waits).toEqual([0, 1, 2, 4, 8, 16, 32, 60, 60, 0, 1]);
  const jittered = new ReconnectPace(() => 0.5);
  expect([jittered.nextWait(0), jittered.nextWait(0)]).toEqual([0, 900]);
});
