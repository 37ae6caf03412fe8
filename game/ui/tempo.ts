import type { Loop } from '../loop.js';
import { byId, show } from './page.js';

export function setPaused(loop: Loop, paused: boolean): void {
  loop.hold('paused', paused);
  show('pause', paused ? 'Resume' : 'Pause');
  byId('paused').hidden = !paused;
  byId('quick-pause').ariaPressed = String(paused);
  byId('stage').classList.toggle('paused', paused);
}

/** The panel's list of speeds, and its twin under a saved battle. */
export function connectSpeeds(loop: Loop): void {
  const lists = ['speed', 'playback-speed'].map((id) => byId<HTMLSelectElement>(id));
  lists[1]!.append(...[...lists[0]!.options].map((option) => option.cloneNode(true)));
  for (const list of lists) {
    list.onchange = () => {
      const { value } = list;
      loop.speed = Number(value);
      for (const each of lists) each.value = value;
    };
  }
}
