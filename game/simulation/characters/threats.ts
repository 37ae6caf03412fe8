import { Destroyed, type SubscriptionBag } from 'knell';
import { after, type Countdown } from 'knell/time';
import { type Slam, type Threat, Threatened } from '../events.js';
import type { Point } from '../geometry.js';
import type { Character } from './character.js';

/** A slam that is shown before it lands. It lives in its maker's `mind`, so a freeze holds it. */
export class Warning implements Threat {
  readonly at: Point;
  readonly radius: number;
  readonly #bag: SubscriptionBag;
  readonly #ms: number;
  readonly #timer: Countdown;

  constructor(maker: Character, slam: Slam, ms: number) {
    this.at = slam.at;
    this.radius = slam.radius;
    this.#ms = ms;
    const bag = (this.#bag = maker.mind.child(this, { lifetime: true }));
    this.#timer = after(bag, ms, function land() {
      bag.dispose();
      maker.bus.emit(slam);
    });
    maker.bus.emit(new Threatened({ threat: this }));
  }

  get held(): boolean {
    return !this.#bag.listening;
  }

  get progress(): number {
    return 1 - this.#timer.remainingMs / this.#ms;
  }
}

/** The threats that have yet to land, kept up to date for as long as the bag lives. */
export function watchThreats(bag: SubscriptionBag): ReadonlySet<Threat> {
  const threats = new Set<Threat>();
  bag.on(Threatened, function note({ threat }) {
    threats.add(threat);
    bag.once(Destroyed, () => threats.delete(threat), { target: threat });
  });
  return threats;
}
