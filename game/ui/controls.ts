import type { Arena } from '../arena.js';
import type { Kind } from '../simulation/events.js';
import type { Settings } from '../simulation/settings.js';
import { portrait } from '../view/paint.js';
import { Keyboard } from './keyboard.js';
import { byId, focusBattle, show, showNote } from './page.js';
import { Pointer } from './pointer.js';

/** Ties the page's buttons, lists and keys to the arena. */
export function connectControls(arena: Arena): void {
  const population = byId<HTMLSelectElement>('population');
  const speed = byId<HTMLSelectElement>('speed');
  const leak = byId<HTMLInputElement>('leak');

  const characters = String(arena.settings.characters);
  if (![...population.options].some(({ value }) => value === characters)) {
    population.add(new Option(arena.settings.characters.toLocaleString('en-US'), characters));
  }
  population.value = characters;

  let paused = false;
  function togglePause(): void {
    paused = !paused;
    arena.loop.hold('paused', paused);
    show('pause', paused ? 'Resume' : 'Pause');
    byId('paused').hidden = !paused;
    byId('quick-pause').ariaPressed = String(paused);
    byId('stage').classList.toggle('paused', paused);
  }
  function restart(changes?: Partial<Settings>): void {
    showNote('');
    arena.restart(changes);
  }
  function togglePanel(): void {
    byId('toggle-panel').ariaExpanded = String(document.body.classList.toggle('panel-open'));
  }
  const pick = (card: number) => () => byId('cards').querySelectorAll('button')[card]?.click();

  new Pointer(arena, arena.commands, (point) => arena.round.camera.toField(point));
  new Keyboard(arena, arena.commands, {
    KeyP: togglePause,
    KeyR: restart,
    Digit1: pick(0),
    Digit2: pick(1),
    Digit3: pick(2),
  });
  onPress('pause', togglePause);
  onPress('quick-pause', togglePause);
  onPress('restart', restart);
  onPress('toggle-panel', togglePanel);
  speed.onchange = () => (arena.loop.speed = Number(speed.value));
  leak.onchange = () => (arena.leaking = leak.checked);
  population.onchange = () => restart({ characters: Number(population.value) });
  holdWithoutPicture(arena);
}

function onPress(id: string, action: () => void): void {
  byId(id).onclick = () => {
    action();
    focusBattle();
  };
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
