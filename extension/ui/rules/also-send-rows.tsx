import type { JSX } from 'preact';
import { isSameName } from '../../../native-host/api/destination-kinds.ts';
import { ROUTES } from '../../../native-host/api/routes.ts';
import { MINUTE, wordDuration } from '../../../native-host/base/durations.ts';
import { say } from '../../words.ts';
import { Select } from '../controls/select.tsx';
import { destinations } from '../state/data.ts';
import type { SectionProps } from './rule-draft.ts';

const NEVER = 'never';
const USUAL_WAITS = [0, 1, 2, 5, 10, 15, 30, 60].map((minutes) => minutes * MINUTE);

/** A line for each destination, and for each name in the rule that no destination has. */
export function AlsoSendRows({
  draft: { alsoSend = [] },
  change,
}: SectionProps): JSX.Element | null {
  const known = destinations.value.value?.map(({ name }) => name);
  if (!known) {
    return null;
  }
  const isUnknown = (name: string): boolean => !known.some((each) => isSameName(each, name));
  const names = [...known, ...new Set(alsoSend.map(({ to }) => to).filter(isUnknown))];

  function choose(name: string, chosen: string): void {
    const others = alsoSend.filter(({ to }) => !isSameName(to, name));
    const changed =
      chosen === NEVER ? others : [...others, { to: name, after: Number(chosen) || undefined }];
    change({ alsoSend: changed.length > 0 ? changed : undefined });
  }

  return (
    <>
      {names.length === 0 && (
        <p class="hint">
          <a href={`#${ROUTES.settings}`}>{say('setUpPhone')}</a>
        </p>
      )}
      {names.map((name) => {
        const own = alsoSend.find(({ to }) => isSameName(to, name));
        const label = say(isUnknown(name) ? 'alsoSendToUnknown' : 'alsoSendTo', name);
        return (
          <div key={name} class="sentence">
            <span>{label}</span>
            <Select
              label={label}
              value={own ? String(own.after ?? 0) : NEVER}
              options={waitOptions(own?.after ?? 0)}
              onChange={(chosen) => choose(name, chosen)}
            />
          </div>
        );
      })}
    </>
  );
}

/** A rules file may have set any wait, and that one stays on offer. */
function waitOptions(current: number): Record<string, string> {
  const describe = (wait: number): string =>
    wait === 0 ? say('sendAtOnce') : say('sendIfUnread', wordDuration(wait));
  const waits = Object.fromEntries([...USUAL_WAITS, current].map((each) => [each, describe(each)]));
  return { ...waits, [NEVER]: say('sendNever') };
}
