import { STEP_MS } from '../simulation/settings.js';

/** Formats the game time of a tick as minutes and seconds, such as "1:05". */
export function formatTickTime(tick: number): string {
  const seconds = Math.floor(Math.round(tick * STEP_MS) / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}
