import { Tick } from 'knell';
import { script, sleep, until, type Wait } from 'knell/time';
import { Attacked, type ReadonlyCharacter, Slam, Strike } from '../events.js';
import { copyPoint, distance, type Point, pointInDirection, vectorTo } from '../geometry.js';
import { Character, type CharacterWorld } from './character.js';
import { PendingSlam } from './danger-zones.js';

/** Whom a warlord hunts. */
interface MovingTarget extends ReadonlyCharacter {
  readonly direction: Point;
}

const ATTACK_RANGE = 260;
/** Time to see a ring and walk out from its middle, and not much more. */
const WARNING_MS = 1000;
const LEAP_MS = 220;
/** How far ahead of its prey it aims. To walk on is no escape, and nor is to stop. */
const AIM_AHEAD_DISTANCE = 95;

/** The enemy of a wave. It shows where each blow will land, and has to rest after it. */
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

  /** One ring, in which it lands. */
  *#leapAttack(): Wait {
    this.#landingPoint = this.#aimPoint();
    this.#scheduleSlam(this.#landingPoint, 100, WARNING_MS);
    yield* sleep(WARNING_MS - LEAP_MS);
    this.actionBag.on(Tick, this.moveToLandingPoint);
    yield* sleep(LEAP_MS);
    this.actionBag.off(Tick, this.moveToLandingPoint);
  }

  /** A row of rings, as the ground splits open. */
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

  /** A wide ring around itself. */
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

  private moveToLandingPoint(): void {
    this.x += (this.#landingPoint.x - this.x) / 4;
    this.y += (this.#landingPoint.y - this.y) / 4;
  }

  /** Only the hero does it much harm. */
  private reduceDamage(strike: Strike): void {
    if (strike.source !== this.#hero) strike.amount /= 12;
  }
}
