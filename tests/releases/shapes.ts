import * as z from 'zod';

// A shape maps each path within a value, such as "status.problem.code", to what may stand there:
// { types, values, isRequired, min, max }. Without `values`, any value of those types may.

export function shapeOfSchema(name, schema, io) {
  const shape = {};
  addSchema(shape, name, z.toJSONSchema(schema, { io, unrepresentable: 'any' }), true);
  return shape;
}

function addSchema(shape, path, schema, isRequired) {
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (alternatives) {
    for (const alternative of alternatives) {
      addSchema(shape, path, alternative, isRequired);
    }
    return;
  }
  addEntry(shape, path, {
    types: [schema.type ?? 'any'].flat(),
    values: schema.enum ?? ('const' in schema ? [schema.const] : undefined),
    isRequired,
    min: schema.minimum ?? schema.minLength ?? schema.minItems,
    max: schema.maximum ?? schema.maxLength ?? schema.maxItems,
  });
  for (const [key, property] of Object.entries(schema.properties ?? {})) {
    addSchema(shape, `${path}.${key}`, property, schema.required?.includes(key) ?? false);
  }
  for (const item of [schema.items || [], schema.prefixItems ?? []].flat()) {
    addSchema(shape, `${path}[]`, item, false);
  }
}

/** The shape that these values have between them. */
export function shapeOfValues(name, values) {
  const shape = {};
  for (const value of values) {
    addValue(shape, name, value);
  }
  return shape;
}

function addValue(shape, path, value) {
  addEntry(shape, path, { types: [typeOf(value)], isRequired: true });
  if (typeof value === 'object' && value !== null) {
    for (const [key, item] of Object.entries(value)) {
      addValue(shape, Array.isArray(value) ? `${path}[]` : `${path}.${key}`, item);
    }
  }
}

function typeOf(value) {
  if (value === null || Array.isArray(value)) {
    return value ? 'array' : 'null';
  }
  return /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(value) ? 'time' : typeof value;
}

/** Where alternatives meet at one path, it allows whatever any of them does. */
function addEntry(shape, path, entry) {
  const known = shape[path] ?? entry;
  const unite = (a, b) => a && b && [...new Set([...a, ...b])];
  const widest = (pick, a, b) => (a === undefined || b === undefined ? undefined : pick(a, b));
  const isNull = ({ types }) => `${types}` === 'null';
  const [first, second] = [isNull(known) ? entry : known, isNull(entry) ? known : entry];
  shape[path] = {
    types: unite(known.types, entry.types),
    values: unite(first.values, second.values),
    isRequired: known.isRequired && entry.isRequired,
    min: widest(Math.min, first.min, second.min),
    max: widest(Math.max, first.max, second.max),
  };
}

const parentOf = (path) => path.replace(/(\.[^.]+|\[\])$/, '');
const lacking = (wanted = [], given = wanted) => wanted.filter((each) => !given.includes(each));

/** How today's shape would refuse an input that the released one took. */
export function findInputBreaks(released, today) {
  const narrowed = compare(released, today, (before, now) => [
    ...lacking(before.types, now.types.includes('any') ? undefined : now.types),
    ...lacking(before.values, now.values),
    !before.values && now.values && 'any value',
    now.min > (before.min ?? Number.NEGATIVE_INFINITY) && 'its minimum',
    now.max < (before.max ?? Number.POSITIVE_INFINITY) && 'its maximum',
  ]);
  const demanded = Object.keys(today).filter((path) => {
    const isKey = parentOf(path) !== path && parentOf(path) in released;
    return isKey && today[path].isRequired && !released[path]?.isRequired;
  });
  return [...narrowed, ...demanded.map((path) => `${path} is now required`)];
}

/** How today's shape would surprise a program that reads the released one. */
export function findOutputBreaks(released, today) {
  return compare(released, today, (before, now) => [
    !before.types.includes('any') && lacking(now.types, before.types).length > 0 && 'its type',
    ...lacking(before.values, now.values),
    before.isRequired && !now.isRequired && 'its place in every answer',
  ]);
}

function compare(released, today, findLosses) {
  return Object.entries(released).flatMap(([path, before]) => {
    const losses = today[path] ? findLosses(before, today[path]) : ['its place'];
    return losses.filter(Boolean).map((loss) => `${path} has lost ${loss}`);
  });
}
