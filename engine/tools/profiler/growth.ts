const PARTS = 6;
const MIN_GROWTH = 5;

/**
 * Growth through ups and downs. The counts are cut into six parts.
 * - Each part's lowest count is above that of the part before: a burst that levels off fails this.
 * - It is also above the highest count of the part before that: mere ups and downs fail this.
 * - The last rise is at least half the median rise: a pool that is filling up fails this.
 */
function trendsUp(counts: readonly number[]): boolean {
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
    rises.every((rise) => rise > 0) &&
    lows.slice(2).every((low, part) => low > highs[part]!) &&
    rises.at(-1)! * 2 >= medianRise
  );
}

/** Growth in steps, as from each restart of a scene: it never falls, and each third adds its share. */
function stepsUp(counts: readonly number[]): boolean {
  const countAt = (thirds: number): number =>
    counts[Math.floor(((counts.length - 1) * thirds) / 3)]!;
  const rises = [0, 1, 2].map((third) => countAt(third + 1) - countAt(third));
  return (
    counts.every((count, index) => count >= (counts[index - 1] ?? 0)) &&
    Math.min(...rises) * 2 >= Math.max(...rises)
  );
}

/** Whether a series of counts, one for each frame, keeps growing. */
export const keepsGrowing = (counts: readonly number[]): boolean =>
  counts.length >= PARTS &&
  counts.at(-1)! - counts[0]! >= MIN_GROWTH &&
  (trendsUp(counts) || stepsUp(counts));
