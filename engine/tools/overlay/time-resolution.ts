/**
 * The timer resolution is 5 to 20 µs in a cross-origin isolated page, and 100 µs or more in any
 * other.
 */
const MAX_USEFUL_RESOLUTION_MS = 0.05;

/** Measures the smallest step of `performance.now()`. It gives up if the time does not advance. */
function measureResolution(): number {
  let smallest = Infinity;
  let last = performance.now();
  for (let reads = 0, steps = 0; reads < 500_000 && steps < 5; reads++) {
    const now = performance.now();
    if (now === last) continue;
    smallest = Math.min(smallest, now - last);
    last = now;
    steps++;
  }
  return smallest;
}

/** Returns a warning if `performance.now()` is too coarse to time handlers, or else `''`. */
export function resolutionWarning(): string {
  const resolution = measureResolution();
  if (resolution <= MAX_USEFUL_RESOLUTION_MS) return '';
  return (
    `This page's clock moves in steps of ${Number(resolution.toPrecision(1))} ms, too coarse for ` +
    'per-handler times. Counts are exact. Serve it cross-origin isolated for a finer clock.'
  );
}
