/** A text that two graphs have in common exactly when they are equal, sharing included. It does not recurse. */
exports.canonical = (root, { without = [] } = {}) => {
  const ids = new Map();
  const parts = [];
  for (const pending = [root]; pending.length > 0;) {
    const value = pending.pop();
    if (value === null || typeof value !== 'object') {
      parts.push(`${typeof value} ${Object.is(value, -0) ? '-0' : String(value)}`);
    } else if (value.className === 'java.io.ObjectStreamClass') {
      // Java has one of each class and enum constant, however often a stream defines it.
      parts.push(value.fields.name);
    } else if (ids.has(value)) {
      parts.push(`#${ids.get(value)}`);
    } else {
      const type = Object.getPrototypeOf(value)?.constructor.name;
      if (type !== 'JavaEnum') ids.set(value, ids.size);
      parts.push(type);
      if (type === 'Date') parts.push(value.getTime());
      else if (ArrayBuffer.isView(value)) parts.push(value.join());
      else {
        const entries = type === 'Map' || type === 'Set' ? [...value.entries()] : Object.entries(value);
        const kept = entries.filter(([key]) => !without.includes(key));
        parts.push(kept.length);
        for (const entry of kept) pending.push(...entry);
      }
    }
  }
  return parts.join('|');
};
