export const MAILS_NAMED = 3;

/** Of a longer list, only this many of the newest are weighed. */
const MAILS_WEIGHED = 200;

/** The most important of these mails, which are given oldest first. Of equal ones, the newer are chosen. */
export function chooseNamed(mailIds: string[], importanceOf: (mailId: string) => number): string[] {
  if (mailIds.length < 2) {
    return mailIds;
  }
  return mailIds
    .slice(-MAILS_WEIGHED)
    .map((id, place) => ({ id, place, importance: importanceOf(id) }))
    .sort((a, b) => b.importance - a.importance || b.place - a.place)
    .slice(0, MAILS_NAMED)
    .sort((a, b) => b.importance - a.importance || a.place - b.place)
    .map(({ id }) => id);
}
