/**
 * The clock counts in whole grains, of some 60 picoseconds, so that its sums are exact: the same
 * timers then fire in the same order, however long the bus has run. Ticks are rounded up and waits
 * down, so no timer is late, and sixty ticks of `1000 / 60` make a second.
 */
const UNITS_PER_MS = 2 ** 24;

/** Sums of times up to this, some three days, are exact. Past it the clock is set back to 0. */
export const EXACT_MS = 2 ** 28;

export const roundTickUp = (ms: number): number =>
  ms > EXACT_MS ? ms : Math.ceil(ms * UNITS_PER_MS) / UNITS_PER_MS;

export const roundWaitDown = (ms: number): number =>
  ms > EXACT_MS || ms === 0 ? ms : Math.max(1, Math.floor(ms * UNITS_PER_MS)) / UNITS_PER_MS;

/** A time for a user to read: to the microsecond, where the grain does not show. */
export const roundForUser = (ms: number): number => Number(ms.toFixed(3));
