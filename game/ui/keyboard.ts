import { Entity } from 'knell';
import type { Commands } from './commands.js';
import { focusBattle } from './page.js';

/** By position and not by letter, so that they sit together on any layout. */
const DIRECTIONS = {
  left: ['KeyA', 'ArrowLeft'],
  right: ['KeyD', 'ArrowRight'],
  up: ['KeyW', 'ArrowUp'],
  down: ['KeyS', 'ArrowDown'],
};
const STEERING_KEYS = Object.values(DIRECTIONS).flat();

/** Whether the focused control uses this key itself. */
function isTaken(event: KeyboardEvent): boolean {
  const focused = event.composedPath()[0] as Element;
  if (event.code === 'Space') return focused.matches('button, input, select, summary');
  return event.code.startsWith('Arrow') && focused.matches('select, [type=range]');
}

/** Turns keys into the player's input, and into shortcuts. */
export class Keyboard extends Entity {
  readonly #commands: Commands;
  readonly #held = new Set<string>();
  /** A control that a pointer focused does not take the game's keys, as one reached by Tab does. */
  #pointed = false;
  readonly #actions: Record<string, () => unknown>;

  constructor(parent: Entity, commands: Commands, shortcuts: Record<string, () => unknown>) {
    super(parent);
    this.#commands = commands;
    this.#actions = {
      Space: () => commands.cast('fireball'),
      KeyE: () => commands.cast('freeze'),
      ...shortcuts,
    };
    const { signal } = this.subscriptions;
    addEventListener('keydown', (event) => this.#press(event), { signal });
    addEventListener('keyup', ({ code }) => this.#held.delete(code) && this.#steer(), { signal });
    addEventListener('pointerdown', () => (this.#pointed = true), { signal });
    addEventListener('blur', () => this.#releaseAll(), { signal });
  }

  #steer(): void {
    const pull = (keys: string[]): number => Number(keys.some((key) => this.#held.has(key)));
    const { left, right, up, down } = DIRECTIONS;
    this.#commands.steer('keys', { x: pull(right) - pull(left), y: pull(down) - pull(up) });
  }

  #press(event: KeyboardEvent): void {
    if (event.code === 'Tab') this.#pointed = false;
    const action = this.#actions[event.code];
    const steers = STEERING_KEYS.includes(event.code);
    if (!(action || steers) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (this.#pointed) focusBattle();
    else if (isTaken(event)) return;
    event.preventDefault();
    if (event.repeat) return;
    if (action) return void action();
    this.#held.add(event.code);
    this.#steer();
  }

  #releaseAll(): void {
    if (this.#held.size === 0) return;
    this.#held.clear();
    this.#steer();
  }
}
