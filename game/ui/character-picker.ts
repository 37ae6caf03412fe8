import type { Arena } from '../arena.js';
import type { Point } from '../simulation/geometry.js';
import { byId, showSidePanel } from './dom.js';

/** Has the overlay follow a character. While it is armed, a click picks, and throws no fireball. */
export class CharacterPicker {
  readonly #arena: Arena;

  constructor(arena: Arena) {
    this.#arena = arena;
  }

  get active(): boolean {
    return !byId('picking').hidden;
  }

  toggle(): void {
    this.#setActive(!this.active);
  }

  /** With no one near, it stays as it is, for another try. */
  pickAt(position: Point): void {
    const character = this.#arena.scene.view.characterNear(position);
    if (!character) return;
    this.#setActive(false);
    this.#arena.overlay.follow(character);
    showSidePanel(true);
    byId('profiler').scrollIntoView({ block: 'start' });
  }

  #setActive(active: boolean): void {
    byId('picking').hidden = !active;
    byId('pick').ariaPressed = String(active);
  }
}
