import { foldCase, plainText } from './fold-text.ts';
import type { Address, Field, Mail } from './model.ts';

/** One text that a filter is compared with. */
export interface Value {
  field: Exclude<Field, 'all'>;
  plain: string;
  folded: string;
  /** A display name, which its owner can make look like any address. */
  isName: boolean;
}

const FIELDS_OF_ALL: Field[] = ['from', 'to', 'cc', 'bcc', 'subject', 'body'];

/** A mail's fields, each folded when first asked for and shared between rules. */
export class FoldedMail {
  private readonly values: Partial<Record<Field, Value[]>> = {};

  constructor(private readonly mail: Pick<Mail, 'headers' | 'text'>) {}

  valuesOf(field: Field): Value[] {
    this.values[field] ??=
      field === 'all' ? FIELDS_OF_ALL.flatMap((each) => this.valuesOf(each)) : this.fold(field);
    return this.values[field];
  }

  private fold(field: Value['field']): Value[] {
    const { headers, text } = this.mail;
    const valuesFrom = (texts: string[], isName = false): Value[] =>
      texts.map(plainText).map((plain) => ({ field, plain, folded: foldCase(plain), isName }));
    const ofAddresses = (addresses: Address[] = []): Value[] => [
      ...valuesFrom(addresses.map(({ address }) => address).filter(Boolean)),
      ...valuesFrom(addresses.map(({ name }) => name).filter(Boolean), true),
    ];
    switch (field) {
      case 'subject':
        return valuesFrom([headers.subject]);
      case 'body':
        return valuesFrom(Object.values(text ?? {}).filter(Boolean));
      case 'attachment':
        return valuesFrom(headers.attachments ?? []);
      default:
        return ofAddresses(headers[field]);
    }
  }
}
