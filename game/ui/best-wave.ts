const STORAGE_KEY = 'knell-arena-best-wave';

/** A fallback for browsers that block `localStorage`. It lasts until the page is closed. */
let bestInMemory = 0;

/** Returns the highest wave that the player has reached, or 0 if there is none. */
export function loadBestWave(): number {
  try {
    const stored = Number(localStorage.getItem(STORAGE_KEY));
    return Number.isSafeInteger(stored) ? Math.max(stored, bestInMemory) : bestInMemory;
  } catch {
    return bestInMemory;
  }
}

/** Stores `wave` if it is higher than the best wave so far. */
export function saveBestWave(wave: number): void {
  if (wave <= bestInMemory) return;
  bestInMemory = Math.max(wave, loadBestWave());
  try {
    localStorage.setItem(STORAGE_KEY, String(bestInMemory));
  } catch {
    // Storage is blocked, so the value is only kept in `bestInMemory`.
  }
}
