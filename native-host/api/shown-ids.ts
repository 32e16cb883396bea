const REMEMBERED = 200;

/**
 * A presenter's memory of what it has shown. An engine that died before it heard the confirmation
 * sends the notification again, and is then only told that it was shown.
 */
export function rememberShown<Shown>(earlier: Shown[], latest: Shown): Shown[] {
  return [...earlier, latest].slice(-REMEMBERED);
}
