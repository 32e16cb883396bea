import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import hoodiecrow from 'hoodiecrow-imap';
import { DEMO_ADDRESS, type SampleMail, SENT_MAIL } from './sample-mail.ts';

export interface DemoMailbox {
  port: number;
  password: string;
  /** Files the user's answer too. To mail that arrives now, they answer in a second for each ten minutes. */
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
  // It writes an answer line by line, and each would wait for the client's acknowledgement.
  imap.server.on('connection', (socket) => socket.setNoDelay());
  await once(imap.server.listen(0, '127.0.0.1'), 'listening');

  function append(folder: string, mail: SampleMail, time: number): string {
    const id = `<${randomUUID()}@demo.example>`;
    imap.appendMessage(folder, [], new Date(time), sourceOf(mail, id, time));
    return id;
  }

  return {
    port: (imap.server.address() as AddressInfo).port,
    password,
    deliver(mail, arrivedAt = Date.now()) {
      const id = append('INBOX', mail, arrivedAt);
      const { from, subject, answeredAfter } = mail;
      const answer = {
        from: DEMO_ADDRESS,
        to: from,
        subject: `Re: ${subject}`,
        text: 'Thank you.',
        headers: [`In-Reply-To: ${id}`],
      };
      if (answeredAfter && arrivedAt + answeredAfter < Date.now()) {
        append('Sent', answer, arrivedAt + answeredAfter);
      } else if (answeredAfter) {
        setTimeout(() => append('Sent', answer, Date.now()), answeredAfter / 600).unref();
      }
    },
  };
}

function sourceOf(mail: SampleMail, id: string, sentAt: number): string {
  const { from, to = DEMO_ADDRESS, subject, text, headers = [] } = mail;
  return [
    `From: ${from}`,
    `To: ${to}`,
    `Subject: ${subject}`,
    `Date: ${new Date(sentAt).toUTCString()}`,
    `Message-ID: ${id}`,
    ...headers,
    'Content-Type: text/plain; charset=us-ascii',
    '',
    ...text.split('\n'),
    '',
  ].join('\r\n');
}
