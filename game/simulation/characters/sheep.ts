import { SubscriptionTable, Tick } from 'knell';
import type { Point } from '../geometry.js';
import type { World } from '../world/world.js';
import { Character } from './character.js';

/** It has no quarrel with anyone, and gets in the way of fire and boulders. */
export class Sheep extends Character {
  static readonly #hears = new SubscriptionTable<Sheep>().on(Tick, this.prototype.wander);

  #angle = 0;
  #leftMs = 0;

  constructor(world: World, at: Point) {
    super(world, { kind: 'sheep', health: 20, speed: 22 }, 'wild', at);
    this.mind.attach(Sheep.#hears);
  }

  private wander({ deltaMs }: Tick): void {
    if ((this.#leftMs -= deltaMs) <= 0) {
      this.#leftMs = this.world.random.between(1000, 4000);
      this.#angle = this.world.random.between(0, Math.PI * 2);
    }
    this.walk(Math.cos(this.#angle), Math.sin(this.#angle), deltaMs);
  }
}
