import { Tick } from 'knell';
import { distance, STILL } from '../geometry.js';
import type { Hero } from './hero.js';
import { Input } from './input.js';
import { AutopilotChanged } from './status.js';

const IDLE_MS = 8000;
const DECIDE_EVERY_MS = 400;

/** Plays the hero until the player does anything at all, and again once the player is idle. */
export class Autopilot {
  readonly #hero: Hero;
  #engaged = true;
  #waitMs = 1500;

  constructor(hero: Hero) {
    this.#hero = hero;
    // One subscription to the base class hears every kind of input, ahead of the hero.
    hero.life.child<Autopilot>(this).on(Input, this.onInput, { priority: 1 }).on(Tick, this.onTick);
    hero.bus.retain(new AutopilotChanged(true));
  }

  private onInput(): void {
    this.#waitMs = IDLE_MS;
    this.#engage(false);
  }

  private onTick({ deltaMs }: Tick): void {
    const { x, y } = this.#hero.direction;
    // A key that is held down sends no more input, but the player is not idle.
    if (!this.#engaged && (x || y)) return;
    if ((this.#waitMs -= deltaMs) > 0) return;
    this.#waitMs = DECIDE_EVERY_MS;
    this.#engage(true);
    this.#decide();
  }

  #engage(engaged: boolean): void {
    if (engaged === this.#engaged) return;
    this.#engaged = engaged;
    this.#hero.direction = STILL;
    this.#hero.bus.retain(new AutopilotChanged(engaged));
  }

  /** Keeps just behind the nearest front, drifts toward the thick of it, and casts what it can. */
  #decide(): void {
    const hero = this.#hero;
    const { world } = hero;
    const crowd = world.thickestOfTheEnemy(hero, 500);
    const y = crowd?.y ?? world.field.height / 2;
    const goal = { x: world.field.behindFront(hero.team, hero.x, 70), y };
    const hasArrived = distance(hero, goal) < 70;
    hero.direction = hasArrived ? STILL : { x: goal.x - hero.x, y: goal.y - hero.y };
    if (world.nearestEnemy(hero, 60)) hero.cast('freeze');
    if (crowd && distance(hero, crowd) < 300) hero.cast('fireball', crowd);
  }
}
