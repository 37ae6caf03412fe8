import { type Subscription, SubscriptionTable, Tick } from 'knell';
import { after, every } from 'knell/time';
import { Attacked, Died, type Team } from '../events.js';
import { distance, type Point } from '../geometry.js';
import type { World } from '../world/world.js';
import { Character, type Traits } from './character.js';

export interface SoldierTraits extends Traits {
  /** How far from its mark the most cautious of them can act. */
  readonly reach: number;
  /** About how long it rests after each act. */
  readonly restMs: number;
  /** What it hears between acts. */
  readonly resting: SubscriptionTable<Soldier>;
}

const SIGHT = 128;

/**
 * A character that picks a mark, closes in, acts on it and rests. Each of the two states is a
 * table, so a soldier hears only what matters in the state that it is in.
 */
export abstract class Soldier extends Character<SoldierTraits> {
  static readonly #advancing = new SubscriptionTable<Soldier>().on(Tick, this.prototype.advance);

  #mark: Character | undefined;
  #looking: Subscription | undefined;
  /** Some stand nearer than others, so that ranks have depth. */
  readonly #reach = this.traits.reach * this.world.random.between(0.6, 1);

  constructor(world: World, traits: SoldierTraits, team: Team, at: Point) {
    super(world, traits, team, at);
    this.facing = world.field.headingAt(at.x);
    // Frozen, it would miss its mark's death. Dead, it would keep its mark, and that one its own.
    this.mind.whileListening(() => () => this.#aimAt(undefined));
    this.#startResting(0, 1);
  }

  protected abstract act(mark: Character): void;

  protected pickMark(): Character | undefined {
    return this.world.nearestEnemy(this, Math.max(SIGHT, this.traits.reach));
  }

  private advance({ deltaMs }: Tick): void {
    const mark = this.#mark;
    if (!mark) return this.march(deltaMs);
    if (distance(this, mark) > this.#reach) {
      return this.walk(mark.x - this.x, mark.y - this.y, deltaMs);
    }
    this.facing = mark.x < this.x ? -1 : 1;
    this.#looking?.dispose();
    this.#aimAt(undefined);
    this.mind.detach(Soldier.#advancing);
    this.#startResting(0.8, 1.2);
    this.bus.emit(new Attacked({ target: this }));
    this.act(mark);
  }

  private march(deltaMs: number): void {
    const toFront = this.world.field.nearestFront(this.x) - this.x;
    if (Math.abs(toFront) > this.#reach * 0.7) this.walk(toFront, 0, deltaMs);
  }

  /** For between these two shares of its usual rest. */
  #startResting(least: number, most: number): void {
    const { resting, restMs } = this.traits;
    this.mind.attach(resting);
    after(this.mind, this.world.random.whole(restMs * least, restMs * most), this.getUp);
  }

  private getUp(): void {
    this.mind.detach(this.traits.resting).attach(Soldier.#advancing);
    this.#looking = every(this.mind, this.world.random.whole(175, 525), this.retarget);
    this.retarget();
  }

  private retarget(): void {
    this.#aimAt(this.pickMark());
  }

  #aimAt(mark: Character | undefined): void {
    if (mark === this.#mark) return;
    this.#mark = mark;
    this.mind.off(Died, this.retarget);
    if (mark) this.mind.on(Died, this.retarget, { target: mark });
  }
}
