/** Works a value out once for each rule. Rules are never changed in place, so it stays right. */
export function cachedPerRule<Rule extends object, Value>(
  workOut: (rule: Rule) => Value,
): (rule: Rule) => Value {
  const known = new WeakMap<Rule, Value>();
  return (rule) => {
    const value = known.get(rule) ?? workOut(rule);
    known.set(rule, value);
    return value;
  };
}
