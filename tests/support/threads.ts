import { DAY } from './rules.ts';

export const BO = 'Bo Chen <bo@firm.example>';

/** Writes the two sides of conversations into a mailbox. `ago` is how long ago a mail was sent. */
export function conversations(mailbox) {
  function put({ ago = 0, id, re = [], headers, ...mail }, options) {
    const at = Date.now() - ago;
    const thread = {
      Date: new Date(at).toUTCString(),
      References: re.map((each) => `<${each}>`).join(' ') || null,
    };
    const messageId = id ?? `${crypto.randomUUID()}@x`;
    return mailbox.deliver(
      { ...mail, messageId, headers: { ...thread, ...headers } },
      { arrivedAt: at, flags: ['\\Seen'], ...options },
    );
  }
  return {
    send: (mail) =>
      put(
        { from: mailbox.user, to: BO, body: 'Can you send the figures?', ...mail },
        { folder: 'Sent' },
      ),
    receive: (mail, options) =>
      put({ from: BO, to: mailbox.user, body: 'Here they are.', ...mail }, options),
  };
}

export const ASKING = { body: 'Could you approve the budget?', ago: DAY / 24 };
