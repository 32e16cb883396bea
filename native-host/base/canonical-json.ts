/** JSON that does not depend on the order of keys. The `ignored` keys are left out at every depth. */
export function canonicalJson(content: unknown, ignored: string[] = []): string {
  return JSON.stringify(content, (_key, value: unknown) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      return value;
    }
    const entries = Object.entries(value).filter(([key]) => !ignored.includes(key));
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}
