import { foldCase, foldText, plainText } from '../fold-text.ts';
import { isOfKind } from '../kinds/kinds.ts';
import type { Mail, Relations } from '../mail.ts';
import { type Field, type Filter, type Kind, readsDeliveredTo } from '../model.ts';
import { withoutAccents, withUnicodeDomain } from './address-forms.ts';
import { Grams } from './grams.ts';

/** One text that a filter is compared with. */
export interface Value {
  field: Exclude<Field, 'all'>;
  plain: string;
  folded: string;
  /** A `name` is a display name, which its owner can make look like any address. */
  role: 'text' | 'address' | 'name';
  /** Another spelling of a value, which a regex does not see. */
  isRespelt?: boolean;
  grams?: Grams;
}

type Foldable = Omit<Mail, 'arrivedAt'> & { arrivedAt?: number };

interface FoldOptions {
  /** Indexing its long texts pays where many terms will be looked for. */
  isIndexed?: boolean;
  /** For a mail that does not carry its relations. */
  relationsOf?(mail: Foldable): Relations;
}

/** A shorter text is searched as quickly as it is looked up. */
const INDEXED_FROM = 1000;

const FIELDS_OF_ALL: Field[] = ['from', 'to', 'cc', 'bcc', 'subject', 'body'];

/** A mail's fields, each folded when first asked for and shared between rules. */
export class FoldedMail {
  private readonly values = new Map<string, Value[]>();

  constructor(
    private readonly mail: Foldable,
    private readonly options: FoldOptions = {},
  ) {}

  /** `name` is that of a header. */
  valuesOf(field: Field, name = ''): Value[] {
    const key = field + name;
    let values = this.values.get(key);
    if (!values) {
      values =
        field === 'all'
          ? FIELDS_OF_ALL.flatMap((each) => this.valuesOf(each))
          : this.fold(field, name);
      this.values.set(key, values);
    }
    return values;
  }

  /** Never cached, since the user's corrections and sent mail change the answer. */
  isOfKind(kind: Kind): boolean | undefined {
    const { headers, arrivedAt } = this.mail;
    const relations = this.options.relationsOf?.(this.mail) ?? this.mail.relations;
    return isOfKind(kind, { headers, arrivedAt, relations });
  }

  /** What this filter compares its terms with. */
  valuesFor(filter: Filter): Value[] {
    const values = this.valuesOf(filter.field, filter.name);
    return readsDeliveredTo(filter) ? [...values, ...this.hiddenRecipients()] : values;
  }

  /** True when the filter's field may have values beyond those that are known. */
  lacks(filter: Filter): boolean {
    const { field } = filter;
    const { headers, text } = this.mail;
    if (readsDeliveredTo(filter)) {
      return headers.traits === undefined;
    }
    if (field === 'body' || field === 'all') {
      return text === undefined;
    }
    if (field === 'folder') {
      return false;
    }
    if (field === 'header') {
      return this.mail.wholeHeader === undefined;
    }
    return (
      headers.missing === 'all' || (headers.missing === 'attachments' && field === 'attachment')
    );
  }

  /** The addresses that the mail was delivered to, where To and Cc do not name them. */
  private hiddenRecipients(): Value[] {
    const named = new Set(
      [...this.valuesOf('to'), ...this.valuesOf('cc')]
        .filter(({ role }) => role === 'address')
        .map(({ folded }) => folded),
    );
    return this.toValues('bcc', this.mail.headers.traits?.deliveredTo ?? [], 'address')
      .filter(({ folded }) => !named.has(folded))
      .flatMap(withRespelling);
  }

  private toValues(field: Value['field'], texts: string[], role: Value['role']): Value[] {
    return texts.map(plainText).map((plain) => {
      const folded = foldCase(plain);
      const grams =
        this.options.isIndexed && folded.length >= INDEXED_FROM ? new Grams(folded) : undefined;
      return { field, plain, folded, role, grams };
    });
  }

  private fold(field: Value['field'], headerName: string): Value[] {
    const { headers, text } = this.mail;
    const valuesFrom = (texts: string[]): Value[] => this.toValues(field, texts, 'text');
    switch (field) {
      case 'subject':
        return valuesFrom([headers.subject]);
      case 'body':
        return valuesFrom([text?.plain ?? '', text?.html ?? ''].filter(Boolean));
      case 'header':
        return valuesFrom(this.mail.wholeHeader?.valuesOf(headerName) ?? []);
      case 'folder':
        return valuesFrom(headers.folders ?? []);
      case 'kind':
        return [];
      case 'attachment':
        return valuesFrom(headers.attachments ?? []);
      default: {
        const author = field === 'from' && headers.author ? [headers.author] : [];
        const entries = [...author, ...(headers[field] ?? [])];
        const addresses = entries.map(({ address }) => address).filter(Boolean);
        const names = entries.flatMap(({ name, fullName = '' }) => [name, fullName]);
        return [
          ...this.toValues(field, addresses, 'address'),
          ...this.toValues(field, names.filter(Boolean), 'name'),
        ].flatMap(withRespelling);
      }
    }
  }
}

/** An address also with its domain in Unicode, and a name also without its accents. */
function withRespelling(value: Value): Value[] {
  const plain = value.role === 'name' ? value.plain : withUnicodeDomain(value.plain);
  const folded = value.role === 'name' ? withoutAccents(value.folded) : foldText(plain);
  const respelt = { ...value, plain, folded, grams: undefined, isRespelt: true };
  return folded === value.folded ? [value] : [value, respelt];
}
