/**
 * The clock counts in whole units of 2⁻²⁴ ms, about 60 picoseconds, so that its sums are exact. The
 * same timers then fire in the same order, however long the bus has run. Ticks are rounded up and
 * waits are rounded down, so no timer is late, and sixty ticks of `1000 / 60` make a second.
 */
const UNITS_PER_MS = 2 ** 24;

/** Sums of times are exact up to this value, about three days. The clock then restarts from 0. */
export const EXACT_MS = 2 ** 28;

/**
 * The highest time scale for timers. At this scale, 1 ms counts as 35,000 years. At a much higher
 * scale, one clock unit would be so long that a timer's remaining time would be lost to rounding.
 */
export const MAX_SCALE = 2 ** 50;

/** This is slightly less than the largest amount that `roundForUser` can add to a time. */
const USER_ROUNDING_MS = 0.000499;

export const roundTickUp = (ms: number): number =>
  ms > EXACT_MS ? ms : Math.ceil(ms * UNITS_PER_MS) / UNITS_PER_MS;

/** Rounds a wait down to whole clock units, but never rounds a positive wait to 0. */
export const roundWaitDown = (ms: number): number =>
  ms > EXACT_MS || ms === 0 ? ms : Math.max(1, Math.floor(ms * UNITS_PER_MS)) / UNITS_PER_MS;

/** Rounds a time to the microsecond before a user reads it, to hide the clock's own rounding. */
export const roundForUser = (ms: number): number => Number(ms.toFixed(3));

/**
 * Rounds a time that a user writes back. `roundForUser` may have rounded it up, and a timer that is
 * restored from such a value must not fire one tick later than the original.
 */
export function roundFromUser(ms: number): number {
  const mayBeRoundedUp = ms === roundForUser(ms) && ms !== roundWaitDown(ms);
  return roundWaitDown(mayBeRoundedUp ? ms - USER_ROUNDING_MS : ms);
}
