import { decodeWholeMail } from '../../native-host/mail/decode/whole-mail.ts';
import { RuleEngine } from '../../native-host/rules/engine/rule-engine.ts';
import { composeMail } from './mailbox.ts';
import { utc } from './zones.ts';

export const newEngine = () => new RuleEngine({ list: () => [], save() {}, delete() {} }, utc);

/** Takes a mail's source, or fields for `composeMail`. */
export function decoded(mail) {
  return decodeWholeMail(
    Buffer.from(typeof mail === 'string' || Buffer.isBuffer(mail) ? mail : composeMail(mail)),
  );
}

/** The names of the rules that want the mail. `more` is what else is known of it. */
export async function matching(rules, mail, more) {
  const engine = newEngine();
  engine.import(JSON.stringify(rules));
  return engine.check({ ...(await decoded(mail)), arrivedAt: 0, ...more }).map(({ name }) => name);
}
