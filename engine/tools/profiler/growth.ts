/** The number of equal parts into which `trendsUp` divides a series. */
const PARTS = 6;
/** The last count must exceed the first count by at least this much. */
const MIN_GROWTH = 5;

/**
 * Detects growth in counts that also go up and down. The counts are divided into six equal parts.
 * A rise is the minimum of one part minus the minimum of the previous part. All of these must be
 * true:
 * - Every rise is positive. This excludes a count that grows briefly and then stays level.
 * - The minimum of part `n` is above the maximum of part `n - 2`. This excludes a count that only
 *   fluctuates.
 * - The last rise is at least half of the median rise. This excludes growth that is slowing down,
 *   as in an object pool that is nearly full.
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

/**
 * Returns whether a series of counts keeps growing, which suggests a leak. Each count is the size
 * of one group of subscriptions or resources at the end of a frame. The oldest count comes first.
 */
export const keepsGrowing = (counts: readonly number[]): boolean =>
  counts.length >= PARTS &&
  counts.at(-1)! - counts[0]! >= MIN_GROWTH &&
  (trendsUp(counts) || stepsUp(counts));
