/** A `Zone` for an IANA name, from Intl and so independent of the machine's own zone. */
export function zoneOf(timeZone) {
  const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  const offsets = new Map();
  return (instant) => {
    // Every clock change of these years falls on a quarter of an hour.
    const quarter = Math.floor(instant / 900_000);
    if (!offsets.has(quarter)) {
      const [, sign, hours = 0, minutes = 0] = /GMT(?:([+-])(\d\d):(\d\d))?/.exec(
        format.format(instant),
      );
      offsets.set(quarter, (sign === '-' ? -1 : 1) * (hours * 60 + Number(minutes)) * 60_000);
    }
    return offsets.get(quarter);
  };
}

export const utc = () => 0;
