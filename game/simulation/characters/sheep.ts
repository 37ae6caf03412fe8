import { Tick } from 'knell';
import { every } from 'knell/time';
import type { Point } from '../geometry.js';
import { Character, type CharacterWorld } from './character.js';

/** A neutral character that walks around at random. Only area effects hurt it. */
export class Sheep extends Character {
  #direction = this.world.random.direction();

  constructor(world: CharacterWorld, position: Point) {
    super(world, { kind: 'sheep', health: 20, speed: 22 }, 'wild', position);
    this.actionBag.on(Tick, this.wander);
    every(this.actionBag, world.random.roundedBetween(1000, 4000), this.turn);
  }

  private wander({ deltaMs }: Tick): void {
    this.walk(this.#direction.x, this.#direction.y, deltaMs);
  }

  private turn(): void {
    this.#direction = this.world.random.direction();
  }
}
