import type { Character } from '../characters/character.js';
import { clamp, length } from '../geometry.js';
import type { Random } from '../random.js';
import type { Field } from './field.js';

const MIN_DISTANCE = 30;
const PUSH_FRACTION = 0.5;

/**
 * Keeps a team from piling up. Each character meets only the last one seen in its cell, and the
 * cells shift on every step, so over a few steps it meets all of its neighbours at a constant cost.
 */
export class CrowdSeparation {
  readonly #field: Field;
  readonly #random: Random;
  readonly #columns: number;
  readonly #cells: (Character | undefined)[];
  #shiftX = 0;
  #shiftY = 0;

  constructor(field: Field, random: Random) {
    this.#field = field;
    this.#random = random;
    this.#columns = Math.ceil(field.width / MIN_DISTANCE) + 2;
    this.#cells = Array.from({
      length: this.#columns * (Math.ceil(field.height / MIN_DISTANCE) + 2),
    });
  }

  startPass(): void {
    this.#cells.fill(undefined);
    this.#shiftX = this.#random.next();
    this.#shiftY = this.#random.next();
  }

  separate(character: Character): void {
    const row = Math.floor(character.y / MIN_DISTANCE + this.#shiftY);
    const cell = row * this.#columns + Math.floor(character.x / MIN_DISTANCE + this.#shiftX);
    const other = this.#cells[cell];
    this.#cells[cell] = character;
    if (!other) return;
    const x = character.x - other.x;
    const y = character.y - other.y;
    const gap = length(x, y);
    if (gap === 0 || gap >= MIN_DISTANCE) return;
    const push = ((MIN_DISTANCE - gap) / gap) * PUSH_FRACTION;
    this.#move(character, x * push, y * push);
    this.#move(other, -x * push, -y * push);
  }

  #move(character: Character, x: number, y: number): void {
    if (character.kind === 'hero' || !character.actionBag.enabled) return;
    character.x = clamp(character.x + x, 0, this.#field.width);
    character.y = clamp(character.y + y, 0, this.#field.height);
  }
}
