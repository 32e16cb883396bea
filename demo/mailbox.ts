import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import hoodiecrow from 'hoodiecrow-imap';
import { type SampleMail, SENT_MAIL } from './sample-mail.ts';

export const DEMO_ADDRESS = 'you@demo.example';

export interface DemoMailbox {
  port: number;
  password: string;
  deliver(mail: SampleMail, arrivedAt?: number): void;
}

/** An IMAP server inside this process, on loopback, with one user. */
export async function startMailbox(): Promise<DemoMailbox> {
  const password = randomUUID();
  const sent = {
    raw: `From: ${DEMO_ADDRESS}\r\nTo: ${SENT_MAIL.to}\r\nMessage-ID: ${SENT_MAIL.id}\r\n\r\nIt leaks.`,
  };
  const imap = hoodiecrow({
    plugins: ['ID', 'IDLE', 'LITERALPLUS', 'MOVE', 'SPECIAL-USE', 'UIDPLUS'],
    users: { [DEMO_ADDRESS]: { password } },
    storage: {
      INBOX: {},
      '': {
        folders: {
          Archive: { 'special-use': '\\Archive' },
          Sent: { 'special-use': '\\Sent', messages: [sent] },
        },
      },
    },
  });
  // It would hold back news that comes during a command until there is more, rather than until IDLE.
  const startIdle = imap.getCommandHandler('IDLE');
  imap.setCommandHandler('IDLE', (connection, ...rest) => {
    startIdle(connection, ...rest);
    connection.processNotifications();
  });
  await once(imap.server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: (imap.server.address() as AddressInfo).port,
    password,
    deliver(mail, arrivedAt = Date.now()) {
      imap.appendMessage('INBOX', [], new Date(arrivedAt), sourceOf(mail, arrivedAt));
    },
  };
}

function sourceOf({ from, subject, text, headers = [] }: SampleMail, sentAt: number): string {
  return [
    `From: ${from}`,
    `To: ${DEMO_ADDRESS}`,
    `Subject: ${subject}`,
    `Date: ${new Date(sentAt).toUTCString()}`,
    `Message-ID: <${randomUUID()}@demo.example>`,
    ...headers,
    'Content-Type: text/plain; charset=us-ascii',
    '',
    ...text.split('\n'),
    '',
  ].join('\r\n');
}
