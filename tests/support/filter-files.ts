/** Gmail's export, with one entry for each set of properties. */
export function gmailFile(...filters) {
  const escaped = (text) =>
    text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  const entries = filters.map((properties) => {
    const all = Object.entries({ ...properties, sizeOperator: 's_sl', sizeUnit: 's_smb' });
    const lines = all.map(
      ([name, value]) => `<apps:property name='${name}' value='${escaped(value)}'/>`,
    );
    return `<entry>\n${lines.join('\n')}\n</entry>\n`;
  });
  return `<?xml version='1.0'?><feed xmlns:apps='http://schemas.google.com/apps/2006'>\n${entries.join('')}</feed>\n`;
}

export function thunderbirdFile(...filters) {
  const lines = filters.flatMap((filter) =>
    Object.entries({
      name: 'A filter',
      enabled: 'yes',
      type: '17',
      action: 'Mark flagged',
      ...filter,
    }),
  );
  const written = lines.map(([key, value]) => `${key}="${value.replace(/["\\]/g, '\\$&')}"\n`);
  return `version="9"\nlogging="no"\n${written.join('')}`;
}
