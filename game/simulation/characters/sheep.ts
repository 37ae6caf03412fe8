import { Tick } from 'knell';
import { every } from 'knell/time';
import type { Point } from '../geometry.js';
import type { World } from '../world/world.js';
import { Character } from './character.js';

/** It has no quarrel with anyone, and gets in the way of fire and boulders. */
export class Sheep extends Character {
  #way = this.world.random.direction();

  constructor(world: World, at: Point) {
    super(world, { kind: 'sheep', health: 20, speed: 22 }, 'wild', at);
    this.mind.on(Tick, this.wander);
    every(this.mind, world.random.whole(1000, 4000), this.turn);
  }

  private wander({ deltaMs }: Tick): void {
    this.walk(this.#way.x, this.#way.y, deltaMs);
  }

  private turn(): void {
    this.#way = this.world.random.direction();
  }
}
