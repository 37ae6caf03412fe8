import { Tick } from 'knell';
import { script, sleep, until, type Wait } from 'knell/time';
import { Attacked, type ReadonlyCharacter, Slam, Strike } from '../events.js';
import { copyPoint, distance, type Point, pointInDirection, vectorTo } from '../geometry.js';
import { Character, type CharacterWorld } from './character.js';
import { PendingSlam } from './danger-zones.js';

/** What a warlord needs to know about the hero. */
interface MovingTarget extends ReadonlyCharacter {
  readonly direction: Point;
}

const ATTACK_RANGE = 260;
/** The delay before a slam lands. It is just long enough to see the ring and walk out of it. */
const WARNING_MS = 1000;
/** How long the warlord is in the air at the end of a leap attack. */
const LEAP_MS = 220;
/**
 * How far ahead of the moving hero a warlord aims. At this distance, a hero who keeps walking
 * straight is hit, and so is a hero who stops. The player has to turn.
 */
const AIM_AHEAD_DISTANCE = 95;

/** A boss that chases the hero. It shows where each attack will land, and rests after attacking. */
export class Warlord extends Character {
  readonly #hero: MovingTarget;
  readonly #wave: number;
  #landingPoint: Point = this;

  constructor(world: CharacterWorld, position: Point, hero: MovingTarget, wave: number) {
    super(world, { kind: 'warlord', health: 560 + 80 * wave, speed: 165 }, 'red', position);
    this.#hero = hero;
    this.#wave = wave;
    this.aliveBag.onSelf(Strike, this.reduceDamage, { priority: 1 });
    script(this.actionBag, this.hunt);
  }

  /**
   * The warlord's script: chase the hero, attack, rest, and repeat. Later waves have more attacks.
   */
  private *hunt(): Wait {
    const { random } = this.world;
    while (this.#hero.alive) {
      this.actionBag.on(Tick, this.chase);
      yield* until(Tick, { filter: () => distance(this, this.#hero) < ATTACK_RANGE });
      this.actionBag.off(Tick, this.chase);
      this.facing = this.#hero.x < this.x ? -1 : 1;
      const isNear = distance(this, this.#hero) < 110;
      if (this.#wave >= 3 && isNear && random.chance(0.5)) yield* this.#stompAttack();
      else if (this.#wave >= 2 && random.chance(0.4)) yield* this.#lineAttack();
      else yield* this.#leapAttack();
      this.bus.emit(new Attacked({ target: this }));
      yield* sleep(random.roundedBetween(1300, 2300));
    }
  }

  /** Slams one circle ahead of the hero, and leaps into it. */
  *#leapAttack(): Wait {
    this.#landingPoint = this.#aimPoint();
    this.#scheduleSlam(this.#landingPoint, 100, WARNING_MS);
    yield* sleep(WARNING_MS - LEAP_MS);
    this.actionBag.on(Tick, this.moveToLandingPoint);
    yield* sleep(LEAP_MS);
    this.actionBag.off(Tick, this.moveToLandingPoint);
  }

  /** Slams a line of five circles that leads towards the hero, one after another. */
  *#lineAttack(): Wait {
    const direction = vectorTo(this.#aimPoint(), this);
    for (let index = 0; index < 5; index++) {
      this.#scheduleSlam(
        pointInDirection(this, direction, 70 + index * 95),
        60,
        WARNING_MS - 200 + index * 70,
      );
    }
    yield* sleep(WARNING_MS);
  }

  /** Slams one large circle around the warlord. */
  *#stompAttack(): Wait {
    this.#scheduleSlam(copyPoint(this), 170, WARNING_MS + 400);
    yield* sleep(WARNING_MS + 400);
  }

  #aimPoint(): Point {
    const { x, y } = pointInDirection(this.#hero, this.#hero.direction, AIM_AHEAD_DISTANCE);
    return this.world.field.clampPoint(x, y);
  }

  #scheduleSlam(center: Point, radius: number, delayMs: number): void {
    new PendingSlam(
      this,
      new Slam({ center, radius, source: this, amount: 170 + 30 * this.#wave }),
      delayMs,
    );
  }

  private chase({ deltaMs }: Tick): void {
    this.walk(this.#hero.x - this.x, this.#hero.y - this.y, deltaMs);
  }

  /** Covers a quarter of the remaining distance in each step of a leap. */
  private moveToLandingPoint(): void {
    this.x += (this.#landingPoint.x - this.x) / 4;
    this.y += (this.#landingPoint.y - this.y) / 4;
  }

  /** Reduces the damage from everyone but the hero, so that the army cannot win a wave alone. */
  private reduceDamage(strike: Strike): void {
    if (strike.source !== this.#hero) strike.amount /= 12;
  }
}
