import { type SubscriptionBag, Tick } from 'knell';
import { Warlord } from '../characters/troops.js';
import { Died } from '../events.js';
import type { Hero } from './hero.js';
import { WaveCleared, WaveStarted } from './status.js';

const BREAK_MS = 3000;

/** Sends ever more warlords after the hero. */
export class Waves {
  readonly #hero: Hero;
  readonly #bag: SubscriptionBag<Waves>;

  constructor(hero: Hero) {
    this.#hero = hero;
    this.#bag = hero.life.child<Waves>(this);
    // As a handler, the script needs no `catch`: a wait that its own bag aborts is no error.
    this.#bag.once(Tick, this.script);
  }

  private async script(): Promise<void> {
    for (let wave = 1; ; wave++) {
      await this.#pass(BREAK_MS);
      const warlords = Array.from({ length: wave }, () => this.#send(wave));
      this.#hero.bus.emit(new WaveStarted(wave));
      await Promise.all(warlords.map((target) => this.#bag.next(Died, { target })));
      this.#hero.bus.emit(new WaveCleared(wave));
    }
  }

  /** Waits on the game's clock, which stops when the game is paused. */
  #pass(ms: number): Promise<Tick> {
    return this.#bag.next(Tick, { filter: ({ deltaMs }) => (ms -= deltaMs) <= 0 });
  }

  #send(wave: number): Warlord {
    const { world, x, y } = this.#hero;
    const angle = world.random.between(0, Math.PI * 2);
    const at = world.field.inside(x + Math.cos(angle) * 480, y + Math.sin(angle) * 480);
    return world.add(new Warlord(world, at, this.#hero, wave));
  }
}
