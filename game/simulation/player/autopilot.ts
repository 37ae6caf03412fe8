import type { Subscription, SubscriptionBag } from 'knell';
import { after, every } from 'knell/time';
import { watchThreats } from '../characters/threats.js';
import type { Threat } from '../events.js';
import { distance, type Point, STILL, wayTo } from '../geometry.js';
import type { Choices } from './choices.js';
import { safeWay } from './dodging.js';
import type { Hero } from './hero.js';
import { Input } from './input.js';
import { AutopilotChanged, Offered } from './status.js';

const IDLE_MS = 8000;
const DECIDE_EVERY_MS = 400;
const CHOOSE_EVERY_MS = 3000;

/** Plays the hero until the player does anything at all, and again once the player is idle. */
export class Autopilot {
  readonly #hero: Hero;
  readonly #choices: Choices;
  readonly #threats: ReadonlySet<Threat>;
  readonly #watching: SubscriptionBag<Autopilot>;
  /** Disabled while the player plays. */
  readonly #playing: SubscriptionBag<Autopilot>;
  #idle: Subscription | undefined;

  constructor(hero: Hero, choices: Choices) {
    this.#hero = hero;
    this.#choices = choices;
    // One subscription to the base class hears every kind of input, ahead of the hero.
    this.#watching = hero.life.child<Autopilot>(this).on(Input, this.onInput, { priority: 1 });
    this.#threats = watchThreats(this.#watching);
    this.#playing = this.#watching.child();
    every(this.#playing, DECIDE_EVERY_MS, this.decide);
    every(this.#playing, CHOOSE_EVERY_MS, this.choose);
    this.#playing.whileListening(() => {
      hero.bus.retain(new AutopilotChanged({ value: true }));
      return () => {
        hero.direction = STILL;
        hero.bus.retain(new AutopilotChanged({ value: false }));
      };
    });
  }

  private onInput(): void {
    this.#playing.disable();
    this.#idle?.dispose();
    this.#idle = after(this.#watching, IDLE_MS, this.takeOver);
  }

  private takeOver(): void {
    const { x, y } = this.#hero.direction;
    // A key that is held down sends no more input, but the player is not idle.
    if (!x && !y) this.#playing.enable();
  }

  private choose(): void {
    const upgrade = this.#hero.bus.retained(Offered)?.upgrades[0];
    if (upgrade) this.#choices.take(upgrade);
  }

  /** Goes for a warlord or else the front, steps out of rings, and casts what it can. */
  private decide(): void {
    const hero = this.#hero;
    const { world } = hero;
    const crowd = world.thickestOfTheEnemy(hero, 500);
    const warlord = world.nearestWarlord(hero, 300);
    const goal = warlord ?? this.#behindTheFront(crowd);
    const wish = distance(hero, goal) < 70 ? STILL : wayTo(goal, hero);
    hero.direction = safeWay(hero, wish, this.#threats, world.field);
    if (world.nearestEnemy(hero, 60)) hero.cast('freeze');
    if (crowd && distance(hero, crowd) < 300) hero.cast('fireball', crowd);
  }

  #behindTheFront(crowd: Point | undefined): Point {
    const { world, team, x } = this.#hero;
    return { x: world.field.behindFront(team, x, 70), y: crowd?.y ?? world.field.height / 2 };
  }
}
