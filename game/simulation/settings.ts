/** The game time that each step of the simulation covers. */
export const STEP_MS = 1000 / 60;

/** How long a dead character stays on the field before it is destroyed. */
export const CORPSE_MS = 1200;

/** The settings of a battle. Together with the player's input, they decide all that happens. */
export interface Settings {
  readonly seed: number;
  /** The number of characters on the field, not counting the hero and the warlords. */
  readonly characters: number;
}

export const DEFAULT_SETTINGS: Settings = { seed: 1, characters: 2000 };

const RANGES = { seed: [0, 0xffff_ffff], characters: [20, 20_000] } as const;

/** Returns the seed of the next battle. The largest seed is followed by 0. */
export const nextSeed = (seed: number): number => (seed + 1) >>> 0;

/**
 * Parses a setting from text that a user typed.
 *
 * @throws A `RangeError` that states the allowed range, if the text is not a valid value.
 */
export function parseSetting(name: keyof Settings, text: string): number {
  const [min, max] = RANGES[name];
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}.`);
}
