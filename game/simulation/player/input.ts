import { GameEvent } from 'knell';
import type { Spell } from '../events.js';
import type { Point } from '../geometry.js';

/** The base of all that the player does. */
export abstract class Input extends GameEvent('Input') {}

/** Walk this way until the next `Steer`. Zero stops. */
export class Steer extends GameEvent('Steer', Input) {
  readonly direction: Point;

  constructor(direction: Point) {
    super();
    this.direction = direction;
  }
}

export class Cast extends GameEvent('Cast', Input) {
  readonly spell: Spell;
  /** Where to aim. Without it, the hero aims where the enemy is thickest. */
  readonly aim: Point | undefined;

  constructor(spell: Spell, aim?: Point) {
    super();
    this.spell = spell;
    this.aim = aim;
  }
}
