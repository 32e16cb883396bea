import { readdirSync, readFileSync } from 'node:fs';

export const median = (values) =>
  [values].flat().toSorted((a, b) => a - b)[Math.floor([values].flat().length / 2)];

const rounded = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 5 });

/** A median with the least and the greatest, or a single value. */
function figure(values, unit = '') {
  const spread = Array.isArray(values)
    ? ` (${rounded(Math.min(...values))}–${rounded(Math.max(...values))})`
    : '';
  return `${rounded(median(values))}${unit && ` ${unit}`}${spread}`;
}

/** One line of the result. `most` or `least` is the goal for the median. */
export function report(what, values, unit, { most, least } = {}) {
  const isMet =
    median(values) <= (most ?? Number.POSITIVE_INFINITY) && median(values) >= (least ?? 0);
  const goal = most === undefined ? least && `at least ${least}` : `at most ${most}`;
  console.log(
    `${what.padEnd(65)} ${figure(values, unit).padEnd(30)}${goal ? `${goal}: ${isMet ? 'met' : 'MISSED'}` : ''}`,
  );
}

/** Gives what `measure` gives each time, run one after another. */
export async function repeat(times, measure) {
  const values = [];
  for (let index = 0; index < times; index += 1) {
    values.push(await measure(index));
  }
  return values;
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Proportional set size in MB: a page that several processes share is divided among them. */
export function memoryOf(pid) {
  return Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024;
}

/** Milliseconds on a processor so far, over all its threads. */
export function processorTimeOf(pid) {
  const nanoseconds = readdirSync(`/proc/${pid}/task`).map((thread) =>
    Number.parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8'), 10),
  );
  return nanoseconds.reduce((a, b) => a + b) / 1e6;
}
