import type { GameLoop } from '../game-loop.js';
import { byId, setText } from './dom.js';

export function setPaused(loop: GameLoop, paused: boolean): void {
  loop.setStopReason('paused', paused);
  setText('pause', paused ? 'Resume' : 'Pause');
  byId('paused').hidden = !paused;
  byId('quick-pause').ariaPressed = String(paused);
  byId('stage').classList.toggle('paused', paused);
}

/** The panel's list of speeds, and its twin under a saved battle. */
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
