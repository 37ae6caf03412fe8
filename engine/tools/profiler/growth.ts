const PARTS = 6;
const MIN_GROWTH = 5;

/**
 * Detects growth in counts that also go up and down. The counts are divided into six equal parts,
 * and all of these must be true:
 * - Each part's minimum is above the previous part's. This excludes a burst that levels off.
 * - It is also above the maximum of two parts earlier. This excludes mere fluctuation.
 * - The last rise is at least half of the median rise. This excludes a pool that is filling up.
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

/**
 * Detects growth in steps, such as one step for each restart of a scene. The count must never fall,
 * and each third of the series must rise at least half as much as the steepest third.
 */
function stepsUp(counts: readonly number[]): boolean {
  const countAt = (thirds: number): number =>
    counts[Math.floor(((counts.length - 1) * thirds) / 3)]!;
  const rises = [0, 1, 2].map((third) => countAt(third + 1) - countAt(third));
  return (
    counts.every((count, index) => count >= (counts[index - 1] ?? 0)) &&
    Math.min(...rises) * 2 >= Math.max(...rises)
  );
}

/** Returns whether a series of counts, one for each frame, keeps growing. */
export const keepsGrowing = (counts: readonly number[]): boolean =>
  counts.length >= PARTS &&
  counts.at(-1)! - counts[0]! >= MIN_GROWTH &&
  (trendsUp(counts) || stepsUp(counts));
