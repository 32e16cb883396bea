import type { JSX } from 'preact';
import { say, translateProblem } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { status } from '../state/data.ts';

/** Warns of failing destinations, so that a silent phone is not taken to mean "no mail". */
export function DestinationWarnings(): JSX.Element {
  const troubled = status.value.value?.destinations?.filter(({ problem }) => problem) ?? [];
  return (
    <>
      {troubled.map(({ id, problem }) => (
        <Banner key={id} tone="warning">
          <p>{problem && translateProblem(problem).message}</p>
          <a href={`#/destinations/${id}`}>{say('seeDestination')}</a>
        </Banner>
      ))}
    </>
  );
}
