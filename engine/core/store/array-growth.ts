/** How the store's arrays grow. They do it by hand, as an engine's own growth leaves more unused. */

export const nextCapacity = (length: number): number => length + (length >> 3) + 4;

/** A copy of an array, cut or padded to a length. */
export function resized(array: unknown[], length: number): unknown[] {
  if (length <= array.length) return array.slice(0, length);
  // Not `Array(length)`, which would have every later read check for a gap.
  const padding = [];
  while (array.length + padding.length < length) padding.push(undefined);
  return array.concat(padding);
}
