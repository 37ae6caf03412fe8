/**
 * How the store's arrays grow. The store resizes them itself, because a JavaScript engine's own
 * growth leaves more capacity unused.
 */

export const nextCapacity = (length: number): number => length + (length >> 3) + 4;

/** Returns a copy of an array, cut or padded to a length. */
export function resized(array: unknown[], length: number): unknown[] {
  if (length <= array.length) return array.slice(0, length);
  // `Array(length)` would make a holey array, and every later read would then check for a hole.
  const padding = [];
  while (array.length + padding.length < length) padding.push(undefined);
  return array.concat(padding);
}
