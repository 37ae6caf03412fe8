const KEY = 'knell-arena-best-wave';

/** For a browser that refuses storage, where the record lasts as long as the page. */
let remembered = 0;

/** The furthest wave that the player has fought in, or 0. */
export function bestWave(): number {
  try {
    const stored = Number(localStorage.getItem(KEY));
    return Number.isSafeInteger(stored) ? Math.max(stored, remembered) : remembered;
  } catch {
    return remembered;
  }
}

export function noteWave(wave: number): void {
  if (wave <= remembered) return;
  remembered = Math.max(wave, bestWave());
  try {
    localStorage.setItem(KEY, String(remembered));
  } catch {
    // It is remembered.
  }
}
