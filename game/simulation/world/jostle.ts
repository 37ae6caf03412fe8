import type { Character } from '../characters/character.js';
import { clamp, length } from '../geometry.js';
import type { Random } from '../random.js';
import type { Field } from './field.js';

const ROOM = 30;
const PUSH = 0.5;

/**
 * Keeps a team from piling up. Each character meets only the last one seen in its cell, and the
 * cells shift on every step, so over a few steps it meets all of its neighbours at a constant cost.
 */
export class Jostle {
  readonly #field: Field;
  readonly #random: Random;
  readonly #columns: number;
  readonly #cells: (Character | undefined)[];
  #shiftX = 0;
  #shiftY = 0;

  constructor(field: Field, random: Random) {
    this.#field = field;
    this.#random = random;
    this.#columns = Math.ceil(field.width / ROOM) + 2;
    this.#cells = Array.from({ length: this.#columns * (Math.ceil(field.height / ROOM) + 2) });
  }

  clear(): void {
    this.#cells.fill(undefined);
    this.#shiftX = this.#random.next();
    this.#shiftY = this.#random.next();
  }

  add(character: Character): void {
    const row = Math.floor(character.y / ROOM + this.#shiftY);
    const cell = row * this.#columns + Math.floor(character.x / ROOM + this.#shiftX);
    const other = this.#cells[cell];
    this.#cells[cell] = character;
    if (!other) return;
    const x = character.x - other.x;
    const y = character.y - other.y;
    const apart = length(x, y);
    if (apart === 0 || apart >= ROOM) return;
    const push = ((ROOM - apart) / apart) * PUSH;
    this.#nudge(character, x * push, y * push);
    this.#nudge(other, -x * push, -y * push);
  }

  #nudge(character: Character, x: number, y: number): void {
    if (character.kind === 'hero' || !character.mind.enabled) return;
    character.x = clamp(character.x + x, 0, this.#field.width);
    character.y = clamp(character.y + y, 0, this.#field.height);
  }
}
