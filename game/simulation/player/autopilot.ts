import type { Subscription, SubscriptionBag } from 'knell';
import { after, every } from 'knell/time';
import { trackDangerZones } from '../characters/danger-zones.js';
import type { DangerZone } from '../events.js';
import { distance, type Point, vectorTo, ZERO_VECTOR } from '../geometry.js';
import { safestDirection } from './dodging.js';
import type { Hero } from './hero.js';
import { Input } from './input.js';
import { AutopilotChanged, UpgradesOffered } from './state-events.js';
import type { UpgradeOffers } from './upgrade-offers.js';

const IDLE_MS = 8000;
const MOVE_INTERVAL_MS = 400;
const UPGRADE_INTERVAL_MS = 3000;

/**
 * Controls the hero while the player does not. It stops at any input from the player, and starts
 * again when there has been no input for `IDLE_MS`.
 */
export class Autopilot {
  readonly #hero: Hero;
  readonly #upgradeOffers: UpgradeOffers;
  readonly #dangerZones: ReadonlySet<DangerZone>;
  readonly #bag: SubscriptionBag<Autopilot>;
  /** Holds the timers that control the hero. It is disabled while the player is in control. */
  readonly #playingBag: SubscriptionBag<Autopilot>;
  #idleTimer: Subscription | undefined;

  constructor(hero: Hero, upgradeOffers: UpgradeOffers) {
    this.#hero = hero;
    this.#upgradeOffers = upgradeOffers;
    // A subscription to the base class `Input` receives every kind of input. Its priority makes the
    // autopilot stop before the hero handles that input.
    this.#bag = hero.aliveBag.child<Autopilot>(this).on(Input, this.onInput, { priority: 1 });
    this.#dangerZones = trackDangerZones(this.#bag);
    this.#playingBag = this.#bag.child();
    every(this.#playingBag, MOVE_INTERVAL_MS, this.moveAndCast);
    every(this.#playingBag, UPGRADE_INTERVAL_MS, this.chooseUpgrade);
    this.#playingBag.whileListening(() => {
      hero.bus.retain(new AutopilotChanged({ value: true }));
      return () => {
        hero.direction = ZERO_VECTOR;
        hero.bus.retain(new AutopilotChanged({ value: false }));
      };
    });
  }

  private onInput(): void {
    this.#playingBag.disable();
    this.#idleTimer?.dispose();
    this.#idleTimer = after(this.#bag, IDLE_MS, this.takeOver);
  }

  private takeOver(): void {
    const { x, y } = this.#hero.direction;
    // A key that is held down emits no further input, so a moving hero means that the player is
    // still playing.
    if (!x && !y) this.#playingBag.enable();
  }

  private chooseUpgrade(): void {
    const upgrade = this.#hero.bus.retained(UpgradesOffered)?.upgrades[0];
    if (upgrade) this.#upgradeOffers.choose(upgrade);
  }

  /**
   * Walks towards a nearby warlord, or towards the front if there is none, while avoiding danger
   * zones. Casts each spell if there are enemies in its range.
   */
  private moveAndCast(): void {
    const hero = this.#hero;
    const { world } = hero;
    const cluster = world.findEnemyCluster(hero, 500);
    const warlord = world.nearestWarlord(hero, 300);
    const goal = warlord ?? this.#positionBehindFront(cluster);
    const preferred = distance(hero, goal) < 70 ? ZERO_VECTOR : vectorTo(goal, hero);
    hero.direction = safestDirection(hero, preferred, this.#dangerZones, world.field);
    if (world.nearestEnemy(hero, 60)) hero.cast('freeze');
    if (cluster && distance(hero, cluster) < 300) hero.cast('fireball', cluster);
  }

  #positionBehindFront(cluster: Point | undefined): Point {
    const { world, team, x } = this.#hero;
    return { x: world.field.xBehindFront(team, x, 70), y: cluster?.y ?? world.field.height / 2 };
  }
}
