import type { Arena } from '../arena.js';
import type { Kind } from '../simulation/events.js';
import type { Settings } from '../simulation/settings.js';
import { portrait } from '../view/paint.js';
import { connectFiles } from './files.js';
import { Keyboard } from './keyboard.js';
import { byId, onPress, showNote, showPanel } from './page.js';
import { Picker } from './picker.js';
import { Pointer } from './pointer.js';
import { connectSpeeds, setPaused } from './tempo.js';

/** Ties the page's buttons, lists and keys to the arena. */
export function connectControls(arena: Arena): void {
  const population = byId<HTMLSelectElement>('population');
  const leak = byId<HTMLInputElement>('leak');

  const characters = String(arena.settings.characters);
  if (![...population.options].some(({ value }) => value === characters)) {
    population.add(new Option(arena.settings.characters.toLocaleString('en-US'), characters));
  }
  population.value = characters;

  const togglePause = (): void => setPaused(arena.loop, !arena.loop.isHeld('paused'));
  function restart(changes?: Partial<Settings>): void {
    showNote('');
    arena.restart(changes);
  }
  const picker = new Picker(arena);
  const togglePicker = (): void => picker.toggle();
  const choose = (card: number) => () => byId('cards').querySelectorAll('button')[card]?.click();

  new Pointer(arena, arena.commands, picker, (point) => arena.scene.view.camera.toField(point));
  new Keyboard(arena, arena.commands, {
    KeyP: togglePause,
    KeyR: restart,
    KeyI: togglePicker,
    Digit1: choose(0),
    Digit2: choose(1),
    Digit3: choose(2),
  });
  onPress('pause', togglePause);
  onPress('quick-pause', togglePause);
  onPress('restart', restart);
  onPress('leave', restart);
  onPress('pick', togglePicker);
  onPress('toggle-panel', () => showPanel(byId('toggle-panel').ariaExpanded !== 'true'));
  leak.onchange = () => (arena.leaking = leak.checked);
  population.onchange = () => restart({ characters: Number(population.value) });
  connectSpeeds(arena.loop);
  connectFiles(arena);
  holdWithoutPicture(arena);
}

/** The browser may take WebGL away at any time. Pixi mends the picture if it is given back. */
function holdWithoutPicture({ loop }: Arena): void {
  function setLost(lost: boolean): void {
    loop.hold('no picture', lost);
    byId('no-picture').hidden = !lost;
    byId('stage').classList.toggle('lost', lost);
  }
  byId('battle').addEventListener('webglcontextlost', () => setLost(true));
  byId('battle').addEventListener('webglcontextrestored', () => setLost(false));
  byId('reload').onclick = () => location.reload();
}

export function drawLegend(): void {
  for (const item of byId('legend').querySelectorAll<HTMLElement>('[data-kind]')) {
    const kind = item.dataset.kind as Kind;
    item.prepend(portrait(kind, kind === 'warlord' ? 'red' : 'blue'));
  }
}
