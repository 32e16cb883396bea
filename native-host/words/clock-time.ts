/** A time of day, given in milliseconds, as HH:MM. The day's end is 24:00. */
export function formatClockTime(time: number): string {
  const minutes = Math.floor(time / 60_000);
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}
