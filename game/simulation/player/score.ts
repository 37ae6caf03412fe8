import type { Publisher } from 'knell';
import { Died } from '../events.js';
import type { Hero } from './hero.js';
import { LevelReached, Scored } from './status.js';

const WARLORD_WORTH = 150;

/** Counts the hero's kills and awards levels. Neither the hero nor the dying know that it exists. */
export class Score {
  readonly #bus: Publisher;
  /** A small army has fewer to kill, so each is worth more. */
  readonly #soldierWorth: number;
  #kills = 0;
  #level = 1;
  #experience = 0;

  constructor(hero: Hero, characters: number) {
    this.#bus = hero.bus;
    this.#soldierWorth = Math.max(1, Math.sqrt(Math.sqrt(2000 / characters)));
    hero.life.child<Score>(this).on(Died, this.onKill, {
      filter: ({ strike }) => strike.source === hero,
    });
    this.#bus.retain(new Scored({ kills: 0, toNextLevel: 0 }));
    this.#bus.retain(new LevelReached({ value: 1 }));
  }

  get #needed(): number {
    return 200 + 100 * this.#level + 25 * this.#level * this.#level;
  }

  private onKill({ target }: Died): void {
    this.#experience += target.kind === 'warlord' ? WARLORD_WORTH : this.#soldierWorth;
    if (this.#experience >= this.#needed) {
      this.#experience -= this.#needed;
      this.#bus.retain(new LevelReached({ value: ++this.#level }));
    }
    const toNextLevel = this.#experience / this.#needed;
    this.#bus.retain(new Scored({ kills: ++this.#kills, toNextLevel }));
  }
}
