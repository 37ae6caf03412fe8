import type { GameLoop } from '../game-loop.js';
import { byId, setText } from './dom.js';

/** Pauses or resumes the game loop, and updates the controls that show it. */
export function setPaused(loop: GameLoop, paused: boolean): void {
  if (paused) loop.disable();
  else loop.enable();
  setText('pause', paused ? 'Resume' : 'Pause');
  byId('paused').hidden = !paused;
  byId('quick-pause').ariaPressed = String(paused);
  byId('stage').classList.toggle('paused', paused);
}

/**
 * Connects the two speed lists, in the side panel and in the playback bar, to the game loop. The
 * second list copies its options from the first, and both always show the same speed.
 */
export function connectSpeedSelects(loop: GameLoop): void {
  const selects = ['speed', 'playback-speed'].map((id) => byId<HTMLSelectElement>(id));
  selects[1]!.append(...[...selects[0]!.options].map((option) => option.cloneNode(true)));
  for (const select of selects) {
    select.onchange = () => {
      const { value } = select;
      loop.speed = Number(value);
      for (const other of selects) other.value = value;
    };
  }
}
