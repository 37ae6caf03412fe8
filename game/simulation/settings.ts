/** The simulation's fixed step. */
export const STEP_MS = 1000 / 60;

/** How long a corpse lies before it is buried. */
export const CORPSE_MS = 1200;

export interface Settings {
  readonly seed: number;
  /** How many characters are alive at once, the hero and the warlords apart. */
  readonly characters: number;
}

export const DEFAULT_SETTINGS: Settings = { seed: 1, characters: 2000 };

const RANGES = { seed: [0, 0xffff_ffff], characters: [20, 20_000] } as const;

export const nextSeed = (seed: number): number => (seed + 1) >>> 0;

/** Reads a setting from what a user typed. Throws a `RangeError` that says what would do. */
export function parseSetting(name: keyof Settings, text: string): number {
  const [min, max] = RANGES[name];
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}.`);
}
