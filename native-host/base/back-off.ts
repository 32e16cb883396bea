/** A wait that doubles with each failure in a row, from `first` up to `longest`. In milliseconds. */
export interface BackOff {
  first: number;
  longest: number;
}

/** How long to wait after that many failures in a row. With none, there is no wait. */
export function backOff(failures: number, { first, longest }: BackOff): number {
  return failures > 0 ? Math.min(first * 2 ** (failures - 1), longest) : 0;
}
