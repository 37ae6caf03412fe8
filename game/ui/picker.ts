import type { Arena } from '../arena.js';
import type { Point } from '../simulation/geometry.js';
import { byId, showPanel } from './page.js';

/** Has the overlay follow a character. While it is armed, a click picks, and throws no fireball. */
export class Picker {
  readonly #arena: Arena;

  constructor(arena: Arena) {
    this.#arena = arena;
  }

  get armed(): boolean {
    return !byId('picking').hidden;
  }

  toggle(): void {
    this.#arm(!this.armed);
  }

  /** With no one near, it stays as it is, for another try. */
  pickAt(place: Point): void {
    const character = this.#arena.scene.view.characterNear(place);
    if (!character) return;
    this.#arm(false);
    this.#arena.overlay.follow(character);
    showPanel(true);
    byId('profiler').scrollIntoView({ block: 'start' });
  }

  #arm(armed: boolean): void {
    byId('picking').hidden = !armed;
    byId('pick').ariaPressed = String(armed);
  }
}
