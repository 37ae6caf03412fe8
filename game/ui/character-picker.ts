import type { Arena } from '../arena.js';
import type { Point } from '../simulation/geometry.js';
import { byId, showSidePanel } from './dom.js';

/**
 * Lets the user click a character to inspect it in the overlay. While the picker is active, a click
 * selects a character instead of casting a fireball.
 */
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

  cancel(): void {
    this.#setActive(false);
  }

  /**
   * Inspects the character nearest to a position on the field. If no character is near, the picker
   * stays active so that the user can try again.
   */
  pickAt(position: Point): void {
    const character = this.#arena.scene.view.characterNear(position);
    if (!character) return;
    this.#setActive(false);
    this.#arena.profilerPanel.overlay.follow(character);
    showSidePanel(true);
    byId('profiler').scrollIntoView({ block: 'start' });
  }

  #setActive(active: boolean): void {
    byId('picking').hidden = !active;
    byId('pick').ariaPressed = String(active);
  }
}
