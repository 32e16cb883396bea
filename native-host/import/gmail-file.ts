import { Parser } from 'htmlparser2';
import { RulieError } from '../base/errors.ts';
import { phrase } from '../words/words.ts';
import { type Condition, type ForeignFilter, HAS_ATTACHMENT, Inexpressible } from './condition.ts';
import { parseGmailSearch } from './gmail-search.ts';

/** The criteria that hold a search, and what each is searched in. */
const SEARCHES: Record<string, string> = {
  from: 'from',
  to: 'to',
  subject: 'subject',
  hasTheWord: 'words',
  doesNotHaveTheWord: 'words',
};

const HIDING = ['shouldArchive', 'shouldTrash', 'shouldMarkAsRead'];

/** Actions, and settings that select nothing. Any other property is a criterion. */
const NO_CRITERION =
  /^(label|forwardTo|smartLabelToApply|cannedResponse|should.*|excludeChats|sizeOperator|sizeUnit)$/;

type Property = [name: string, value: string];

/** Reads mailFilters.xml. `accounts` stand in for "me" where the file does not name its owner. */
export function readGmailFilters(xml: string, accounts: string[]): ForeignFilter[] {
  if (!/<\/(\w+:)?feed\s*>/.test(xml)) {
    throw new RulieError('BAD_FILE', phrase('error_gmailFile'), {
      remedy: phrase('remedy_gmailFile'),
    });
  }
  const { entries, owner } = readFeed(xml);
  const account = accounts.find((each) => each.toLowerCase() === owner.toLowerCase());
  const me = owner.includes('@') ? [owner] : accounts;
  return entries.map((properties) => ({ ...toFilter(properties, me), account }));
}

function readFeed(xml: string): { entries: Property[][]; owner: string } {
  const entries: Property[][] = [];
  let owner = '';
  let isInOwner = false;
  const listener = {
    onopentag(tag: string, { name, value = '' }: Record<string, string | undefined>): void {
      const localName = tag.slice(tag.indexOf(':') + 1);
      isInOwner = localName === 'email' && entries.length === 0;
      if (localName === 'entry') {
        entries.push([]);
      } else if (localName === 'property' && name && value.trim()) {
        entries.at(-1)?.push([name, value.trim()]);
      }
    },
    ontext(text: string): void {
      owner += isInOwner ? text.trim() : '';
    },
  };
  new Parser(listener, { xmlMode: true }).end(xml);
  return { entries, owner };
}

function toFilter(properties: Property[], me: string[]): ForeignFilter {
  const isUnset = ([name, value]: Property): boolean =>
    name === 'hasAttachment' && value !== 'true';
  const criteria = properties.filter((each) => !NO_CRITERION.test(each[0]) && !isUnset(each));
  const source = criteria.map(([name, value]) => `${name}: ${value}`).join('; ');
  return {
    name: properties.find(([name]) => name === 'label')?.[1] ?? '',
    source,
    identity: JSON.stringify(properties.filter(([name]) => !name.startsWith('size')).sort()),
    hides: properties.some(([name, value]) => HIDING.includes(name) && value === 'true'),
    readCondition() {
      if (criteria.length === 0) {
        throw new Inexpressible(phrase('leftOut_noCriteria'));
      }
      return { all: criteria.map((criterion) => conditionOf(criterion, me)) };
    },
  };
}

function conditionOf([name, value]: Property, me: string[]): Condition {
  if (name === 'hasAttachment') {
    return HAS_ATTACHMENT;
  }
  const operator = Object.hasOwn(SEARCHES, name) ? SEARCHES[name] : undefined;
  if (!operator) {
    throw new Inexpressible(phrase('leftOut_unknownCriterion', name));
  }
  // Gmail turns "doesn't have a b" into -{a b}.
  const isNegated = name === 'doesNotHaveTheWord';
  const condition = parseGmailSearch(value, { operator, me, isNegated }, isNegated ? 'any' : 'all');
  if (!condition) {
    throw new Inexpressible(phrase('leftOut_noWord', name));
  }
  return isNegated ? { not: condition } : condition;
}
