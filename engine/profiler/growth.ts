const PARTS = 6;
const LEAST_GROWTH = 5;

/**
 * Whether a series of counts, one for each frame, keeps growing. It is cut into six parts. The
 * lowest count of each must be above that of the part before, which a burst that levels off fails,
 * and above the highest count of the part before that, which mere ups and downs fail.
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
  return (
    counts.at(-1)! - lows[0]! >= LEAST_GROWTH &&
    lows.every((low, part) => low > (lows[part - 1] ?? -1) && low > (highs[part - 2] ?? -1))
  );
}
