/**
 * The clock counts in whole units of 2⁻²⁴ ms, about 60 picoseconds, so that its sums are exact. The
 * same timers then fire in the same order, however long the bus has run. Ticks are rounded up and
 * waits are rounded down, so no timer is late, and sixty ticks of `1000 / 60` make a second.
 */
const UNITS_PER_MS = 2 ** 24;

/** Sums of times are exact up to this value, about three days. Past it, the clock is reset to 0. */
export const EXACT_MS = 2 ** 28;

/**
 * Timers run no faster than this, at which 1 ms lasts 35,000 years. At a much higher scale, one
 * unit would be so long that a timer's remaining time would be lost in it.
 */
export const MAX_SCALE = 2 ** 50;

/** Just under the most that `roundForUser` can add. */
const USER_ROUNDING_MS = 0.000499;

export const roundTickUp = (ms: number): number =>
  ms > EXACT_MS ? ms : Math.ceil(ms * UNITS_PER_MS) / UNITS_PER_MS;

/** A wait above 0 stays above 0. */
export const roundWaitDown = (ms: number): number =>
  ms > EXACT_MS || ms === 0 ? ms : Math.max(1, Math.floor(ms * UNITS_PER_MS)) / UNITS_PER_MS;

/** Rounds a time that a user reads to the microsecond, which hides the clock's own rounding. */
export const roundForUser = (ms: number): number => Number(ms.toFixed(3));

/**
 * Rounds a time that a user writes back. `roundForUser` may have rounded it up, and a timer that is
 * restored from such a value must not fire one tick later than the original.
 */
export function roundFromUser(ms: number): number {
  const mayBeRoundedUp = ms === roundForUser(ms) && ms !== roundWaitDown(ms);
  return roundWaitDown(mayBeRoundedUp ? ms - USER_ROUNDING_MS : ms);
}
