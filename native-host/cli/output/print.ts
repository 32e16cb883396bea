import { PAUSED_FOR_GOOD } from '../../api/pause.ts';
import { displayLine } from '../../base/display-text.ts';
import { type Problem, problemOf, remedyWithCommand } from '../../base/errors.ts';

export interface OutputOptions {
  json?: boolean;
}

/** The command line is English, and promises no ids of the catalogue. */
const FOR_TRANSLATION = /^(words|\w+Words)$/;

/** Lines may hold text from mail, which must not be able to drive the terminal. */
export function printLines(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${keepIndent(line)}\n`).join(''));
}

export function printJson(value: unknown): void {
  const asEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const json = JSON.stringify(value, (key, each) => (FOR_TRANSLATION.test(key) ? undefined : each));
  process.stdout.write(`${json.replace(/[\x7F-\x9F\u2028\u2029]/g, asEscape)}\n`);
}

/** Prints the value under `--json`, and otherwise the lines. */
export function print({ json }: OutputOptions, value: unknown, ...lines: string[]): void {
  if (json) {
    printJson(value);
  } else {
    printLines(...lines);
  }
}

/** For an empty list, prints the sentence. Under `--json` it prints nothing. */
export function printIfEmpty({ json }: OutputOptions, items: unknown[], sentence: string): void {
  if (!json && items.length === 0) {
    printLines(sentence);
  }
}

export function printRemark(text: string): void {
  process.stderr.write(`${displayLine(text)}\n`);
}

export function printProblem(problem: Problem): void {
  const { message, step } = problem;
  printRemark(`rulie: ${message}${step ? ` (Failed step: ${step}.)` : ''}`);
  printRemark(remedyWithCommand(problem));
}

export function endWithProblem(error: unknown): void {
  printProblem(problemOf(error));
  process.exitCode = 1;
}

export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

/** Local time, as 2026-12-21 09:30. */
export function localTime(time: number): string {
  const wallTime = time - new Date(time).getTimezoneOffset() * 60_000;
  return isoTime(wallTime).slice(0, 16).replace('T', ' ');
}

function keepIndent(line: string): string {
  return (/^ */.exec(line)?.[0] ?? '') + displayLine(line);
}

export function describePause(until: number): string {
  return `Paused until ${until === PAUSED_FOR_GOOD ? '"rulie resume"' : localTime(until)}.`;
}
