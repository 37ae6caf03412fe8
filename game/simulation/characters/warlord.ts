import { Tick } from 'knell';
import { script, sleep, until, type Wait } from 'knell/time';
import { type Actor, Attacked, Slam, Strike } from '../events.js';
import { along, distance, placeOf, type Point, wayTo } from '../geometry.js';
import type { World } from '../world/world.js';
import { Character } from './character.js';
import { Warning } from './threats.js';

/** Whom a warlord hunts. */
interface Prey extends Actor {
  readonly direction: Point;
}

const RANGE = 260;
/** Time to see a ring and walk out from its middle, and not much more. */
const WARNING_MS = 1000;
const RUSH_MS = 220;
/** How far ahead of its prey it aims. To walk on is no escape, and nor is to stop. */
const LEAD = 95;

/** The enemy of a wave. It shows where each blow will land, and has to rest after it. */
export class Warlord extends Character {
  readonly #prey: Prey;
  readonly #wave: number;
  #landing: Point = this;

  constructor(world: World, at: Point, prey: Prey, wave: number) {
    super(world, { kind: 'warlord', health: 560 + 80 * wave, speed: 165 }, 'red', at);
    this.#prey = prey;
    this.#wave = wave;
    this.life.onSelf(Strike, this.shrugOff, { priority: 1 });
    script(this.mind, this.hunt);
  }

  private *hunt(): Wait {
    const { random } = this.world;
    while (this.#prey.alive) {
      this.mind.on(Tick, this.chase);
      yield* until(Tick, { filter: () => distance(this, this.#prey) < RANGE });
      this.mind.off(Tick, this.chase);
      this.facing = this.#prey.x < this.x ? -1 : 1;
      const isNear = distance(this, this.#prey) < 110;
      if (this.#wave >= 3 && isNear && random.chance(0.5)) yield* this.#stomp();
      else if (this.#wave >= 2 && random.chance(0.4)) yield* this.#split();
      else yield* this.#leap();
      this.bus.emit(new Attacked({ target: this }));
      yield* sleep(random.whole(1300, 2300));
    }
  }

  /** One ring, in which it lands. */
  *#leap(): Wait {
    this.#landing = this.#aim();
    this.#warn(this.#landing, 100, WARNING_MS);
    yield* sleep(WARNING_MS - RUSH_MS);
    this.mind.on(Tick, this.rush);
    yield* sleep(RUSH_MS);
    this.mind.off(Tick, this.rush);
  }

  /** A row of rings, as the ground splits open. */
  *#split(): Wait {
    const way = wayTo(this.#aim(), this);
    for (let ring = 0; ring < 5; ring++) {
      this.#warn(along(this, way, 70 + ring * 95), 60, WARNING_MS - 200 + ring * 70);
    }
    yield* sleep(WARNING_MS);
  }

  /** A wide ring around itself. */
  *#stomp(): Wait {
    this.#warn(placeOf(this), 170, WARNING_MS + 400);
    yield* sleep(WARNING_MS + 400);
  }

  #aim(): Point {
    const { x, y } = along(this.#prey, this.#prey.direction, LEAD);
    return this.world.field.inside(x, y);
  }

  #warn(at: Point, radius: number, ms: number): void {
    new Warning(this, new Slam({ at, radius, source: this, amount: 170 + 30 * this.#wave }), ms);
  }

  private chase({ deltaMs }: Tick): void {
    this.walk(this.#prey.x - this.x, this.#prey.y - this.y, deltaMs);
  }

  private rush(): void {
    this.x += (this.#landing.x - this.x) / 4;
    this.y += (this.#landing.y - this.y) / 4;
  }

  /** Only the hero does it much harm. */
  private shrugOff(strike: Strike): void {
    if (strike.source !== this.#prey) strike.amount /= 12;
  }
}
