import { Entity } from 'knell';
import { focusBattle } from './dom.js';
import type { InputEmitter } from './input-emitter.js';

/** By position and not by letter, so that they sit together on any layout. */
const DIRECTIONS = {
  left: ['KeyA', 'ArrowLeft'],
  right: ['KeyD', 'ArrowRight'],
  up: ['KeyW', 'ArrowUp'],
  down: ['KeyS', 'ArrowDown'],
};
const STEERING_KEYS = Object.values(DIRECTIONS).flat();

/** Whether the focused control uses this key itself. */
function isUsedByFocusedControl(event: KeyboardEvent): boolean {
  const focused = event.composedPath()[0] as Element;
  if (event.code === 'Space') return focused.matches('button, input, select, summary');
  return event.code.startsWith('Arrow') && focused.matches('select, [type=range]');
}

/** Turns keys into the player's input, and into shortcuts. */
export class KeyboardControls extends Entity {
  readonly #inputEmitter: InputEmitter;
  readonly #heldKeys = new Set<string>();
  /** A control that a pointer focused does not take the game's keys, as one reached by Tab does. */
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
    const { signal } = this.subscriptions;
    addEventListener('keydown', (event) => this.#onKeyDown(event), { signal });
    addEventListener('keyup', ({ code }) => this.#heldKeys.delete(code) && this.#steer(), {
      signal,
    });
    addEventListener('pointerdown', () => (this.#focusedByPointer = true), { signal });
    addEventListener('blur', () => this.#releaseAll(), { signal });
  }

  #steer(): void {
    const isDown = (keys: string[]): number => Number(keys.some((key) => this.#heldKeys.has(key)));
    const { left, right, up, down } = DIRECTIONS;
    this.#inputEmitter.steer('keys', {
      x: isDown(right) - isDown(left),
      y: isDown(down) - isDown(up),
    });
  }

  #onKeyDown(event: KeyboardEvent): void {
    if (event.code === 'Tab') this.#focusedByPointer = false;
    const action = this.#actions[event.code];
    const steers = STEERING_KEYS.includes(event.code);
    if (!(action || steers) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (this.#focusedByPointer) focusBattle();
    else if (isUsedByFocusedControl(event)) return;
    event.preventDefault();
    if (event.repeat) return;
    if (action) return void action();
    this.#heldKeys.add(event.code);
    this.#steer();
  }

  #releaseAll(): void {
    if (this.#heldKeys.size === 0) return;
    this.#heldKeys.clear();
    this.#steer();
  }
}
