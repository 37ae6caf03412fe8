import { type Subscription, SubscriptionTable, Tick } from 'knell';
import { after, every } from 'knell/time';
import { Attacked, Died, type Team } from '../events.js';
import { distance, type Point } from '../geometry.js';
import type { World } from '../world/world.js';
import { Character, type CharacterStats } from './character.js';

export interface SoldierStats extends CharacterStats {
  /** The largest distance from which a soldier of this kind can act on its target. */
  readonly reach: number;
  /** The average time that the soldier rests after each action. */
  readonly restMs: number;
  /** The handlers that are attached while the soldier rests. */
  readonly restingHandlers: SubscriptionTable<Soldier>;
}

const SIGHT_RANGE = 128;

/**
 * A character that repeatedly finds a target, walks up to it, acts on it and rests.
 *
 * A soldier is either advancing or resting. Each state has its own table of handlers, so the
 * soldier receives only the events that matter in its current state.
 */
export abstract class Soldier extends Character<SoldierStats, World> {
  static readonly #advancingHandlers = new SubscriptionTable<Soldier>().on(
    Tick,
    this.prototype.advance,
  );

  /** The character that this soldier is going to attack or heal. */
  #target: Character | undefined;
  #retargetTimer: Subscription | undefined;
  /** Each soldier has a slightly different reach, so that they do not all stand in one line. */
  readonly #reach = this.stats.reach * this.world.random.between(0.6, 1);

  constructor(world: World, stats: SoldierStats, team: Team, position: Point) {
    super(world, stats, team, position);
    this.facing = world.field.directionToFront(position.x);
    // Clear the target when the bag stops listening. A frozen soldier would not receive its
    // target's `Died` event. A dead soldier would keep its target in memory, and that target would
    // keep its own target, and so on.
    this.actionBag.whileListening(() => () => this.#setTarget(undefined));
    this.#startResting(0, 1);
  }

  /** Attacks or heals the target, which is within reach. */
  protected abstract act(target: Character): void;

  protected findTarget(): Character | undefined {
    return this.world.nearestEnemy(this, Math.max(SIGHT_RANGE, this.stats.reach));
  }

  /** Walks towards the target. Once the target is within reach, acts on it and starts to rest. */
  private advance({ deltaMs }: Tick): void {
    const target = this.#target;
    if (!target) return this.marchToFront(deltaMs);
    if (distance(this, target) > this.#reach) {
      return this.walk(target.x - this.x, target.y - this.y, deltaMs);
    }
    this.facing = target.x < this.x ? -1 : 1;
    this.#retargetTimer?.dispose();
    // Otherwise each resting soldier keeps its ended timer in memory, which slows garbage collection.
    this.#retargetTimer = undefined;
    this.#setTarget(undefined);
    this.actionBag.detach(Soldier.#advancingHandlers);
    this.#startResting(0.8, 1.2);
    this.bus.emit(new Attacked({ target: this }));
    this.act(target);
  }

  /** Walks towards the nearest front, and stops a little before it. */
  private marchToFront(deltaMs: number): void {
    const toFront = this.world.field.nearestFrontX(this.x) - this.x;
    if (Math.abs(toFront) > this.#reach * 0.7) this.walk(toFront, 0, deltaMs);
  }

  /** Rests for a random time between `restMs * minFactor` and `restMs * maxFactor`. */
  #startResting(minFactor: number, maxFactor: number): void {
    const { restingHandlers, restMs } = this.stats;
    this.actionBag.attach(restingHandlers);
    after(
      this.actionBag,
      this.world.random.roundedBetween(restMs * minFactor, restMs * maxFactor),
      this.startAdvancing,
    );
  }

  private startAdvancing(): void {
    this.actionBag.detach(this.stats.restingHandlers).attach(Soldier.#advancingHandlers);
    this.#retargetTimer = every(
      this.actionBag,
      this.world.random.roundedBetween(175, 525),
      this.retarget,
    );
    this.retarget();
  }

  private retarget(): void {
    this.#setTarget(this.findTarget());
  }

  /** Sets the target, and subscribes to its death in order to find a new target at that moment. */
  #setTarget(target: Character | undefined): void {
    if (target === this.#target) return;
    if (this.#target) this.actionBag.off(Died, this.retarget);
    this.#target = target;
    if (target) this.actionBag.on(Died, this.retarget, { target });
  }
}
