import type { Address } from '../../rules/mail.ts';

/** Where a forwarder keeps the From that it replaced. */
const FORWARDER_FIELDS = [
  'x-simplelogin-original-from',
  'x-anonaddy-original-from-header',
  'x-anonaddy-original-sender',
];
/** The same for a group, and for the forwarders that are known by their domain. */
const ORIGINAL_FIELDS = [
  'x-original-from',
  'duck-original-from',
  'x-original-sender',
  'resent-from',
];
const GROUP_ADDRESS_FIELDS = ['list-post', 'x-beenthere', 'mailing-list'];

/** What `findAuthor` reads, beside From, Cc and List-Id. */
export const AUTHOR_FIELDS = [
  ...FORWARDER_FIELDS,
  ...ORIGINAL_FIELDS,
  ...GROUP_ADDRESS_FIELDS,
  'x-simplelogin-type',
  'x-icloud-hme',
  'x-mailfrom',
  'reply-to',
];

/** The senders of Firefox Relay, 33Mail and DuckDuckGo. A Duck user's own address has no `_at_`. */
const FORWARDER = /[@.](mozmail|relay\.firefox|33mail)\.com$|_at_.*@duck\.com$/i;
const APPLE = /_at_.*@(icloud|privaterelay\.appleid|private\.icloud)\.com$/i;

/** As in `Ada via Choir`, `Ada (via choir list)` and `ada@x.example [via Relay]`. */
const VIA = /\s+[[(]?via\s.*$/i;
/** As in `Ada - ada at x.example`, `Ada 'ada@x.example'` and `ada(a)x.example`. */
const IN_NAME = /(?:^|\s)(?:- )?['"<]?([^\s'"<>@]+)(?:@| at |\(a\))([\w-]+(?:\.[\w-]+)+)['">]?$/;
/** As in `ada=x.example@groups.io`. */
const IN_GROUP_ADDRESS = /^([^=]+)=(?:40)?([\w-]+(?:\.[\w-]+)+)@/;
const IN_DUCK_ADDRESS = /^(.+)_at_([a-z\d-]+(?:\.[a-z\d-]+)+)_/i;
const IN_APPLE_ADDRESS = /^(.+)_at_(.+_.+)_[a-z\d]+_[a-z\d]+@/i;

const LONGEST_READ = 320;

interface Fields {
  valuesOf(name: string): string[];
  addressesOf(name: string): Address[];
}

/**
 * The author of a mail whose From was replaced by a group or a forwarder. Anyone can add a header
 * that names an author, so it counts only where From shows that it was replaced.
 */
export function findAuthor([sender]: Address[], fields: Fields): Address | undefined {
  if (!sender || sender.address.length > LONGEST_READ) {
    return undefined;
  }
  const from = { ...sender, name: (sender.fullName ?? sender.name).slice(0, LONGEST_READ) };
  const author = [...behindForwarder(from, fields), ...behindGroup(from, fields)].find(
    ({ address }) => address.includes('@'),
  );
  if (!author || isSame(author, from)) {
    return undefined;
  }
  return { name: author.name || ownNameOf(from), address: author.address };
}

function behindForwarder(from: Address, { valuesOf, addressesOf }: Fields): Address[] {
  if (APPLE.test(from.address)) {
    const [, stated = ''] = /\bs=([^;\s]+)/i.exec(valuesOf('x-icloud-hme')[0] ?? '') ?? [];
    return [{ name: '', address: stated }, decode(IN_APPLE_ADDRESS, from.address)];
  }
  const inName = decode(IN_NAME, from.name.replace(VIA, ''));
  if (FORWARDER.test(from.address)) {
    return [...ORIGINAL_FIELDS.flatMap(addressesOf), decode(IN_DUCK_ADDRESS, from.address), inName];
  }
  // SimpleLogin and addy.io also send from their users' own domains.
  const stated = FORWARDER_FIELDS.flatMap(addressesOf);
  const isForwarded = /^forward/i.test(valuesOf('x-simplelogin-type')[0] ?? '');
  return isForwarded ? [...stated, inName] : stated;
}

function behindGroup(from: Address, { valuesOf, addressesOf }: Fields): Address[] {
  const ofGroup = GROUP_ADDRESS_FIELDS.flatMap(valuesOf).join(' ').toLowerCase();
  const isGroupsAddress = ofGroup.split(/[\s<>:;,?]/).includes(from.address.toLowerCase());
  const inAddress = decode(IN_GROUP_ADDRESS, from.address);
  const saysVia = VIA.test(from.name);
  const isReplaced = isGroupsAddress || saysVia || inAddress.address !== '';
  if (!isReplaced || (!ofGroup && valuesOf('list-id').length === 0)) {
    return [];
  }
  const stated = [...ORIGINAL_FIELDS.flatMap(addressesOf), inAddress];
  if (!(isGroupsAddress && saysVia)) {
    return stated;
  }
  // Mailman moves the author to Reply-To, or to Cc where answers go to the list.
  const replyTo = addressesOf('reply-to').filter((each) => !isSame(each, from));
  const namesakes = [...replyTo, ...addressesOf('cc')].filter(
    ({ name }) => name === ownNameOf(from),
  );
  return [...stated, ...namesakes, ...replyTo, ...addressesOf('x-mailfrom')];
}

/** The address whose two halves the pattern finds. It is empty where there is none. */
function decode(pattern: RegExp, text: string): Address {
  const [, mailbox, domain] = pattern.exec(text) ?? [];
  return { name: '', address: domain ? `${mailbox}@${domain.replaceAll('_', '.')}` : '' };
}

/** The name without what the group or the forwarder added to it. */
function ownNameOf({ name }: Address): string {
  return name
    .replace(VIA, '')
    .replace(IN_NAME, '')
    .replace(/^['"](.*)['"]$/, '$1');
}

function isSame(a: Address, b: Address): boolean {
  return a.address.toLowerCase() === b.address.toLowerCase();
}
