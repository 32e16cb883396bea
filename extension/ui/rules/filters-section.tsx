import type { JSX } from 'preact';
import { FIELDS, MATCHES } from '../../../native-host/rules/model.ts';
import { say, sayEach, type WordKey } from '../../words.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { Chips } from '../controls/chips.tsx';
import { Select } from '../controls/select.tsx';
import { Checkbox } from '../controls/switch.tsx';
import { KindPicker } from './kind-picker.tsx';
import {
  allTerms,
  type FilterDraft,
  forMatch,
  isOfAddresses,
  newFilterDraft,
  type SectionProps,
  splitTyped,
  withField,
  withFilter,
  withFurtherInclude,
} from './rule-draft.ts';
import { SenderSuggestions } from './sender-suggestions.tsx';

export function FiltersSection({ draft, change }: SectionProps): JSX.Element {
  const { filters, filterMatch } = draft;
  const includes = filters.filter(({ type, joined }) => type === 'include' && !joined).length;
  const addExclude = (): void => change({ filters: [...filters, newFilterDraft('exclude')] });
  // "Everything else" needs no filter, so one that is still blank goes.
  const setFallback = (fallback: boolean): void =>
    change({
      fallback,
      filters: filters.filter((each) => !(fallback && allTerms(each).length === 0)),
    });
  return (
    <fieldset class="section">
      <legend>{say('whichMail')}</legend>
      {includes === 0 && !draft.fallback && <p class="hint">{say('allMailSelected')}</p>}
      {includes > 1 && (
        <Select
          label={say('filterMatch')}
          value={filterMatch}
          options={{ any: say('filterMatchAny'), all: say('filterMatchAll') }}
          onChange={(chosen) => change({ filterMatch: chosen })}
        />
      )}
      {filters.map((filter, index) => (
        <FilterRow
          key={filter.id}
          filter={filter}
          number={index + 1}
          before={filters[index - 1]}
          needsAll={filterMatch === 'all'}
          onChange={(changed) => change({ filters: withFilter(filters, filter.id, changed) })}
        />
      ))}
      <div class="buttons">
        <Button kind="quiet" icon="plus" onClick={() => change(withFurtherInclude(draft))}>
          {say('addFilter')}
        </Button>
        <Button kind="quiet" icon="plus" onClick={addExclude}>
          {say('addExclude')}
        </Button>
      </div>
      <Checkbox label={say('fallback')} isOn={draft.fallback ?? false} onChange={setFallback} />
    </fieldset>
  );
}

interface FilterRowProps {
  filter: FilterDraft;
  number: number;
  /** The filter above this one, to which this one can be joined. */
  before: FilterDraft | undefined;
  needsAll: boolean;
  /** Calling this with no filter removes the filter. */
  onChange: (filter?: FilterDraft) => void;
}

function FilterRow({ filter, number, before, needsAll, onChange }: FilterRowProps): JSX.Element {
  const change = (changes: Partial<FilterDraft>): void => onChange({ ...filter, ...changes });
  const joint = before && {
    joined: say(needsAll && before.type === 'include' ? 'joinedByOr' : 'joinedByAnd'),
  };
  const wantsSender =
    filter.field === 'from' &&
    filter.match !== 'regex' &&
    (filter.terms.length === 0 || filter.typed !== '');
  return (
    <fieldset
      class={`part ${filter.type} ${filter.joined ? 'joined' : ''}`}
      aria-label={say('filterNumber', number)}
    >
      <div class="sentence">
        <Select
          label={say('filterType')}
          value={filter.joined ? 'joined' : filter.type}
          options={{ include: say('include'), exclude: say('exclude'), ...joint }}
          onChange={(type) =>
            change(type === 'joined' ? { joined: true } : { type, joined: undefined })
          }
        />
        <Select
          label={say('filterField')}
          value={filter.field}
          options={sayEach(FIELDS, (field) => `field_${field}`)}
          onChange={(field) => onChange(withField(filter, field))}
        />
        {filter.field === 'kind' ? (
          <span>{say('kindIsAnyOf')}</span>
        ) : (
          <Select
            label={say('filterComparison')}
            value={filter.match}
            options={sayEach(MATCHES, (match) => `match_${match}`)}
            onChange={(match) => change({ match })}
          />
        )}
        <IconButton icon="close" label={say('removeFilter')} onClick={() => onChange()} />
      </div>
      {filter.field === 'header' && (
        <input
          type="text"
          required
          autocomplete="off"
          spellcheck={false}
          aria-label={say('headerName')}
          placeholder={say('headerNameExample')}
          value={filter.name}
          onInput={(event) => change({ name: event.currentTarget.value })}
        />
      )}
      {filter.field === 'kind' ? (
        <KindPicker chosen={filter.terms} onChange={(terms) => change({ terms })} />
      ) : (
        <Chips
          label={say('terms')}
          placeholder={say(exampleFor(filter))}
          terms={filter.terms}
          typed={filter.typed}
          split={(text) => splitTyped(filter, text)}
          onChange={change}
        />
      )}
      {wantsSender && (
        <SenderSuggestions
          terms={filter.terms}
          typed={filter.typed}
          onChange={({ terms, typed }) =>
            change({ terms: terms.map((term) => forMatch(filter, term)), typed })
          }
        />
      )}
    </fieldset>
  );
}

function exampleFor({ field, match }: FilterDraft): WordKey {
  if (match === 'regex') {
    return 'regexExample';
  }
  if (field === 'list' || field === 'attachment' || field === 'folder') {
    return `${field}Example`;
  }
  return isOfAddresses({ field }) ? 'addressExample' : 'wordsExample';
}
