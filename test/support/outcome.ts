import { toJson } from '../../src/serialization';

/** The items that `open()` yields, and the error that ends them if one does, as JSON. */
export async function outcomeOf(open) {
  const items = [];
  try {
    for await (const item of open()) items.push(item);
  } catch (error) {
    items.push([error.name, error.code, error.message]);
  }
  return toJson(items);
}
