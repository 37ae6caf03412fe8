import { pause, script } from 'knell/time';
import type { Arena } from '../arena.js';
import type { CharacterKind } from '../simulation/events.js';
import type { Settings } from '../simulation/settings.js';
import { paintPortrait } from '../view/paint.js';
import { connectBattleFiles } from './battle-files.js';
import { CharacterPicker } from './character-picker.js';
import { byId, onButtonClick, showNote, showSidePanel } from './dom.js';
import { KeyboardControls } from './keyboard.js';
import { connectSpeedSelects, setPaused } from './pause-and-speed.js';
import { PointerControls } from './pointer.js';

/** Connects the page's buttons, drop-down lists, keyboard and pointer to the arena. */
export function connectControls(arena: Arena): void {
  const population = byId<HTMLSelectElement>('population');
  const leak = byId<HTMLInputElement>('leak');

  const togglePause = (): void => setPaused(arena.loop, arena.loop.enabled);
  function restart(changes?: Partial<Settings>): void {
    showNote('');
    arena.restart(changes);
  }
  /** A change of population keeps a pause, but a player who asks for a battle wants it to run. */
  function playAgain(): void {
    setPaused(arena.loop, false);
    restart();
  }
  const picker = new CharacterPicker(arena);
  const togglePicker = (): void => picker.toggle();
  const cardChooser = (index: number) => () =>
    byId('cards').querySelectorAll('button')[index]?.click();

  new PointerControls(arena, arena.inputEmitter, picker, (point) =>
    arena.scene.view.camera.toField(point),
  );
  new KeyboardControls(arena, arena.inputEmitter, {
    KeyP: togglePause,
    KeyR: playAgain,
    KeyI: togglePicker,
    Escape: () => picker.cancel(),
    Digit1: cardChooser(0),
    Digit2: cardChooser(1),
    Digit3: cardChooser(2),
  });
  onButtonClick('pause', togglePause);
  onButtonClick('quick-pause', togglePause);
  onButtonClick('restart', playAgain);
  onButtonClick('leave', playAgain);
  onButtonClick('pick', togglePicker);
  onButtonClick('toggle-panel', () => showSidePanel(byId('toggle-panel').ariaExpanded !== 'true'));
  leak.onchange = () => (arena.leaking = leak.checked);
  population.onchange = () => restart({ characters: Number(population.value) });
  connectSpeedSelects(arena.loop);
  connectBattleFiles(arena);
  stopOnContextLoss(arena);
}

/**
 * Stops the battle and shows a message while the WebGL context is lost. A browser can drop the
 * context at any time. If it restores the context, Pixi restores the graphics by itself.
 */
function stopOnContextLoss({ loop, subscriptions }: Arena): void {
  function showLost(lost: boolean): void {
    byId('context-lost').hidden = !lost;
    byId('stage').classList.toggle('lost', lost);
  }
  const canvas = byId('battle');
  subscriptions.listen(canvas, 'webglcontextlost', () =>
    script(subscriptions, async ({ wait, bag }) => {
      pause(loop, { while: bag });
      showLost(true);
      await wait(canvas, 'webglcontextrestored');
      showLost(false);
    }),
  );
  byId('reload').onclick = () => location.reload();
}

/** Adds a picture of each kind of character to the legend. */
export function drawLegend(): void {
  for (const item of byId('legend').querySelectorAll<HTMLElement>('[data-kind]')) {
    const kind = item.dataset.kind as CharacterKind;
    item.prepend(paintPortrait(kind, kind === 'warlord' ? 'red' : 'blue'));
  }
}
