/**
 * The key in a `JavaObject`'s `fields` of each field of each class, given from the topmost superclass down.
 * A name belongs to the lowest class that has it. The fields that it hides get their class's name too.
 * `spend` hears of each piece of work before the next is done, and may throw.
 */
export function fieldKeys(
  classes: readonly { readonly name: string; readonly fieldNames: readonly string[] }[],
  spend?: (size: number) => void,
): string[][] {
  const taken = new Set<string>();
  const keys = new Array<string[]>(classes.length);
  for (let level = classes.length - 1; level >= 0; level--) {
    keys[level] = classes[level].fieldNames.map((name) => {
      let key = taken.has(name) ? `${classes[level].name}.${name}` : name;
      spend?.(key === name ? 1 : key.length);
      // Only a forged hierarchy repeats a class's name.
      while (taken.has(key)) {
        key += `#${taken.size}`;
        spend?.(key.length);
      }
      taken.add(key);
      return key;
    });
  }
  return keys;
}
