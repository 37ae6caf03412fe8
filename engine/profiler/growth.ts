const PARTS = 6;
const LEAST_GROWTH = 5;

/**
 * Whether a series of counts, one for each frame, keeps growing. It is cut into six parts.
 * - Each part's lowest count is above that of the part before: a burst that levels off fails this.
 * - It is also above the highest count of the part before that: mere ups and downs fail this.
 * - The last rise is at least half the median rise: a pool that is filling up fails this.
 */
export function keepsGrowing(counts: readonly number[]): boolean {
  if (counts.length < PARTS) return false;
  const lows = Array.from({ length: PARTS }, () => Infinity);
  const highs = lows.map(() => 0);
  counts.forEach((count, index) => {
    const part = Math.floor((index * PARTS) / counts.length);
    lows[part] = Math.min(lows[part]!, count);
    highs[part] = Math.max(highs[part]!, count);
  });
  const rises = lows.slice(1).map((low, part) => low - lows[part]!);
  const medianRise = [...rises].sort((a, b) => a - b)[PARTS / 2 - 1]!;
  return (
    rises.at(-1)! * 2 >= medianRise &&
    counts.at(-1)! - lows[0]! >= LEAST_GROWTH &&
    lows.every((low, part) => low > (lows[part - 1] ?? -1) && low > (highs[part - 2] ?? -1))
  );
}
