import type { Character } from '../characters/character.js';
import { clamp, length } from '../geometry.js';
import type { Random } from '../random.js';
import type { Field } from './field.js';

/** Characters that are closer than this are pushed apart. It is also the size of a cell. */
const MIN_DISTANCE = 30;
/** Each of the two characters moves by this fraction of their overlap. */
const PUSH_FRACTION = 0.5;

/**
 * Pushes the characters of a team apart, so that they do not stand on top of each other.
 *
 * The field is divided into cells, and a character is compared only with the previous character
 * that was found in its cell. This keeps the cost per character constant. The cells are shifted
 * randomly in each pass, so after a few passes a character has been compared with all its
 * neighbours.
 */
export class CrowdSeparation {
  readonly #field: Field;
  readonly #random: Random;
  readonly #columns: number;
  /** The last character that was found in each cell during this pass. */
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

  /** Empties the cells and shifts them. Call it before calling `separate` for each team member. */
  startPass(): void {
    this.#cells.fill(undefined);
    this.#shiftX = this.#random.next();
    this.#shiftY = this.#random.next();
  }

  /** Pushes a character and the previous character in its cell apart, if they are too close. */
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

  /** Moves a character, unless it is the hero or is frozen. */
  #move(character: Character, x: number, y: number): void {
    if (character.kind === 'hero' || !character.actionBag.enabled) return;
    character.x = clamp(character.x + x, 0, this.#field.width);
    character.y = clamp(character.y + y, 0, this.#field.height);
  }
}
