import type { Publisher } from 'knell';
import { Died } from '../events.js';
import type { Hero } from './hero.js';
import { LevelReached, Scored } from './state-events.js';

const WARLORD_EXPERIENCE = 150;

/**
 * Counts the hero's kills and experience, and raises the hero's level. It only listens to `Died`,
 * so no character needs a reference to it.
 */
export class Score {
  readonly #bus: Publisher;
  /**
   * The experience for killing a soldier. It is higher in a small battle, which has fewer enemies.
   */
  readonly #soldierExperience: number;
  #kills = 0;
  #level = 1;
  #experience = 0;

  constructor(hero: Hero, characters: number) {
    this.#bus = hero.bus;
    this.#soldierExperience = Math.max(1, Math.sqrt(Math.sqrt(2000 / characters)));
    hero.aliveBag.child<Score>(this).on(Died, this.onKill, {
      filter: ({ strike }) => strike.source === hero,
    });
    this.#bus.retain(new Scored({ kills: 0, toNextLevel: 0 }));
    this.#bus.retain(new LevelReached({ value: 1 }));
  }

  /** The experience that is needed to get from the current level to the next. */
  get #experienceNeeded(): number {
    return 200 + 100 * this.#level + 25 * this.#level * this.#level;
  }

  private onKill({ target }: Died): void {
    this.#experience += target.kind === 'warlord' ? WARLORD_EXPERIENCE : this.#soldierExperience;
    if (this.#experience >= this.#experienceNeeded) {
      this.#experience -= this.#experienceNeeded;
      this.#bus.retain(new LevelReached({ value: ++this.#level }));
    }
    const toNextLevel = this.#experience / this.#experienceNeeded;
    this.#bus.retain(new Scored({ kills: ++this.#kills, toNextLevel }));
  }
}
