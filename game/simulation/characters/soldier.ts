import { type Subscription, SubscriptionTable, Tick } from 'knell';
import { after, every } from 'knell/time';
import { Attacked, Died, type Team } from '../events.js';
import { distance, type Point } from '../geometry.js';
import type { World } from '../world/world.js';
import { Character, type CharacterStats } from './character.js';

export interface SoldierStats extends CharacterStats {
  /** How far from its mark the most cautious of them can act. */
  readonly reach: number;
  /** About how long it rests after each act. */
  readonly restMs: number;
  /** What it hears between acts. */
  readonly restingHandlers: SubscriptionTable<Soldier>;
}

const SIGHT_RANGE = 128;

/**
 * A character that picks a mark, closes in, acts on it and rests. Each of the two states is a
 * table, so a soldier hears only what matters in the state that it is in.
 */
export abstract class Soldier extends Character<SoldierStats, World> {
  static readonly #advancingHandlers = new SubscriptionTable<Soldier>().on(
    Tick,
    this.prototype.advance,
  );

  #target: Character | undefined;
  #retargetTimer: Subscription | undefined;
  /** Some stand nearer than others, so that ranks have depth. */
  readonly #reach = this.stats.reach * this.world.random.between(0.6, 1);

  constructor(world: World, stats: SoldierStats, team: Team, position: Point) {
    super(world, stats, team, position);
    this.facing = world.field.directionToFront(position.x);
    // Frozen, it would miss its mark's death. Dead, it would keep its mark, and that one its own.
    this.actionBag.whileListening(() => () => this.#setTarget(undefined));
    this.#startResting(0, 1);
  }

  protected abstract act(target: Character): void;

  protected findTarget(): Character | undefined {
    return this.world.nearestEnemy(this, Math.max(SIGHT_RANGE, this.stats.reach));
  }

  private advance({ deltaMs }: Tick): void {
    const target = this.#target;
    if (!target) return this.marchToFront(deltaMs);
    if (distance(this, target) > this.#reach) {
      return this.walk(target.x - this.x, target.y - this.y, deltaMs);
    }
    this.facing = target.x < this.x ? -1 : 1;
    this.#retargetTimer?.dispose();
    this.#setTarget(undefined);
    this.actionBag.detach(Soldier.#advancingHandlers);
    this.#startResting(0.8, 1.2);
    this.bus.emit(new Attacked({ target: this }));
    this.act(target);
  }

  private marchToFront(deltaMs: number): void {
    const toFront = this.world.field.nearestFrontX(this.x) - this.x;
    if (Math.abs(toFront) > this.#reach * 0.7) this.walk(toFront, 0, deltaMs);
  }

  /** For between these two shares of its usual rest. */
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

  #setTarget(target: Character | undefined): void {
    if (target === this.#target) return;
    this.#target = target;
    this.actionBag.off(Died, this.retarget);
    if (target) this.actionBag.on(Died, this.retarget, { target });
  }
}
