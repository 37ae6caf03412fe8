import { Entity } from 'knell';
import { focusBattle } from './dom.js';
import type { InputEmitter } from './input-emitter.js';

/**
 * These are `KeyboardEvent.code` values, which name physical keys and not letters. The four keys
 * are therefore next to each other on every keyboard layout.
 */
const DIRECTIONS = {
  left: ['KeyA', 'ArrowLeft'],
  right: ['KeyD', 'ArrowRight'],
  up: ['KeyW', 'ArrowUp'],
  down: ['KeyS', 'ArrowDown'],
};
const STEERING_KEYS = Object.values(DIRECTIONS).flat();
/**
 * A key that the game has used stays with the game until it has not been pressed for this long. So
 * a player who is still tapping Space does not press a button that the death screen has focused.
 */
const IN_USE_MS = 2000;

/** Returns whether the focused control needs this key, as a button needs Space. */
function isUsedByFocusedControl(event: KeyboardEvent): boolean {
  const focused = event.composedPath()[0] as Element;
  if (event.code === 'Space') return focused.matches('button, input, select, summary');
  return event.code.startsWith('Arrow') && focused.matches('select, [type=range]');
}

/** Handles the keys that move the hero and cast spells, and the page's keyboard shortcuts. */
export class KeyboardControls extends Entity {
  readonly #inputEmitter: InputEmitter;
  readonly #heldKeys = new Set<string>();
  /** When the game last used each key, in real time. */
  readonly #usedAt = new Map<string, number>();
  /**
   * Whether the focus was last moved with the pointer. If so, the game takes the focus back when
   * one of its keys is pressed. A control that was reached with Tab keeps the keys that it needs.
   */
  #focusedByPointer = false;
  readonly #actions: Record<string, () => unknown>;

  constructor(
    parent: Entity,
    inputEmitter: InputEmitter,
    shortcuts: Record<string, () => unknown>,
  ) {
    super(parent);
    this.#inputEmitter = inputEmitter;
    this.#actions = {
      Space: () => inputEmitter.cast('fireball'),
      KeyE: () => inputEmitter.cast('freeze'),
      ...shortcuts,
    };
    this.subscriptions
      .listen(window, 'keydown', this.onKeyDown)
      .listen(window, 'keyup', this.onKeyUp)
      .listen(window, 'pointerdown', () => (this.#focusedByPointer = true))
      .listen(window, 'blur', this.releaseAll);
  }

  #steer(): void {
    const isDown = (keys: string[]): number => Number(keys.some((key) => this.#heldKeys.has(key)));
    const { left, right, up, down } = DIRECTIONS;
    this.#inputEmitter.steer('keys', {
      x: isDown(right) - isDown(left),
      y: isDown(down) - isDown(up),
    });
  }

  #isInUse(code: string): boolean {
    return performance.now() - (this.#usedAt.get(code) ?? -Infinity) < IN_USE_MS;
  }

  private onKeyDown(event: KeyboardEvent): void {
    if (event.code === 'Tab') {
      this.#focusedByPointer = false;
      this.#usedAt.clear();
    }
    const action = this.#actions[event.code];
    const steers = STEERING_KEYS.includes(event.code);
    if (!(action || steers) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (this.#focusedByPointer) focusBattle();
    else if (isUsedByFocusedControl(event) && !this.#isInUse(event.code)) return;
    this.#usedAt.set(event.code, performance.now());
    event.preventDefault();
    if (event.repeat) return;
    if (action) return void action();
    this.#heldKeys.add(event.code);
    this.#steer();
  }

  private onKeyUp(event: KeyboardEvent): void {
    // A button is pressed when Space is released.
    if (this.#isInUse(event.code)) event.preventDefault();
    if (this.#heldKeys.delete(event.code)) this.#steer();
  }

  /**
   * Releases all keys when the window loses the focus, because no `keyup` events arrive after that.
   */
  private releaseAll(): void {
    if (this.#heldKeys.size === 0) return;
    this.#heldKeys.clear();
    this.#steer();
  }
}
