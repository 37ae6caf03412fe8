import { Destroyed, type SubscriptionBag } from 'knell';
import { after, type Countdown } from 'knell/time';
import { type DangerZone, DangerZoneAdded, type Slam } from '../events.js';
import type { Point } from '../geometry.js';
import type { Character } from './character.js';

/**
 * Announces a slam as a danger zone, and emits the slam after a delay. Its bag is a child of the
 * attacker's `actionBag`, so freezing the attacker pauses the delay, and killing it cancels the
 * slam.
 */
export class PendingSlam implements DangerZone {
  readonly center: Point;
  readonly radius: number;
  readonly #bag: SubscriptionBag;
  readonly #delayMs: number;
  readonly #timer: Countdown;

  constructor(attacker: Character, slam: Slam, delayMs: number) {
    this.center = slam.center;
    this.radius = slam.radius;
    this.#delayMs = delayMs;
    const bag = (this.#bag = attacker.actionBag.child(this, { lifetime: true }));
    this.#timer = after(bag, delayMs, function land() {
      bag.dispose();
      attacker.bus.emit(slam);
    });
    attacker.bus.emit(new DangerZoneAdded({ zone: this }));
  }

  get paused(): boolean {
    return !this.#bag.listening;
  }

  get progress(): number {
    return 1 - this.#timer.remainingMs / this.#delayMs;
  }
}

/** Returns a set of the current danger zones, which is kept up to date until `bag` is disposed. */
export function trackDangerZones(bag: SubscriptionBag): ReadonlySet<DangerZone> {
  const zones = new Set<DangerZone>();
  bag.on(DangerZoneAdded, function addZone({ zone }) {
    zones.add(zone);
    bag.once(Destroyed, () => zones.delete(zone), { target: zone });
  });
  return zones;
}
