import { DAY, HOUR, MINUTE } from './rules.ts';

const MUTT = { 'User-Agent': 'Mutt' };
const LIST = { 'List-Unsubscribe': '<mailto:leave@x.example>' };

/** One mail of each sort that an ordinary inbox gets. */
export const EVERYDAY = {
  friend: {
    from: 'Ada Lovelace <ada@family.example>',
    subject: 'Dinner on Friday?',
    headers: MUTT,
  },
  boss: { from: '"Doe, Jane" <jane@work.example>', subject: 'Budget', headers: MUTT },
  news: { from: 'The Brief <brief@news.example>', subject: 'Five things to know', headers: LIST },
  sale: {
    from: 'Shoes <hello@shoes.example>',
    subject: 'Last chance',
    body: 'Sale! Unsubscribe here.',
  },
  receipt: { from: 'Shop <no-reply@shop.example>', subject: 'Your receipt' },
  build: {
    from: 'CI <ci@work.example>',
    subject: 'Build passed',
    headers: { 'Auto-Submitted': 'auto-generated' },
  },
};

/** Six days of them: 12 from people by day, 24 newsletters, and 24 from other machines. */
export function fillLastWeek(mailbox) {
  const today = Date.now() - (Date.now() % DAY);
  const hours = {
    friend: [12],
    boss: [9],
    news: [5, 16],
    sale: [10, 23],
    receipt: [3, 14],
    build: [4, 14],
  };
  for (let age = 6; age > 0; age -= 1) {
    for (const [name, times] of Object.entries(hours)) {
      for (const hour of times) {
        mailbox.drop(EVERYDAY[name], {
          arrivedAt: today - age * DAY + hour * HOUR + 10 * MINUTE,
          isRead: true,
        });
      }
    }
  }
}
