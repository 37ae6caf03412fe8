const STORAGE_KEY = 'knell-arena-best-wave';

/** For a browser that refuses storage, where the record lasts as long as the page. */
let bestInMemory = 0;

/** The furthest wave that the player has fought in, or 0. */
export function loadBestWave(): number {
  try {
    const stored = Number(localStorage.getItem(STORAGE_KEY));
    return Number.isSafeInteger(stored) ? Math.max(stored, bestInMemory) : bestInMemory;
  } catch {
    return bestInMemory;
  }
}

export function saveBestWave(wave: number): void {
  if (wave <= bestInMemory) return;
  bestInMemory = Math.max(wave, loadBestWave());
  try {
    localStorage.setItem(STORAGE_KEY, String(bestInMemory));
  } catch {
    // It is remembered.
  }
}
