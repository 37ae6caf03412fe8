import type { Arena } from '../arena.js';
import type { Kind } from '../simulation/events.js';
import { portrait } from '../view/paint.js';
import { Keyboard } from './keyboard.js';
import { byId, show } from './page.js';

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

  function togglePause(): void {
    arena.paused = !arena.paused;
    show('pause', arena.paused ? 'Resume' : 'Pause');
    byId('paused').hidden = !arena.paused;
  }
  function restart(): void {
    show('notes', '');
    arena.restart();
  }
  new Keyboard(arena, { KeyP: togglePause, KeyR: restart });

  byId('pause').onclick = togglePause;
  byId('restart').onclick = restart;
  speed.onchange = () => (arena.speed = Number(speed.value));
  leak.onchange = () => (arena.leaking = leak.checked);
  population.onchange = () => {
    arena.settings = { ...arena.settings, characters: Number(population.value) };
    const address = new URL(location.href);
    address.searchParams.set('characters', population.value);
    history.replaceState(null, '', address);
    restart();
  };
}

export function drawLegend(): void {
  for (const item of byId('legend').querySelectorAll<HTMLElement>('[data-kind]')) {
    const kind = item.dataset.kind as Kind;
    item.prepend(portrait(kind, kind === 'warlord' ? 'red' : 'blue'));
  }
}
