import type { Hero } from './hero.js';
import { Choose } from './input.js';
import { LevelReached, Offered, type Upgrade } from './status.js';
import { UPGRADES } from './upgrades.js';

/** Offers three upgrades for each level after the first, one level at a time. */
export class Choices {
  readonly #hero: Hero;
  #owed = 0;
  #offer: readonly Upgrade[] = [];

  constructor(hero: Hero) {
    this.#hero = hero;
    hero.life
      .child<Choices>(this)
      .on(LevelReached, this.onLevel, { filter: ({ value }) => value > 1 })
      .on(Choose, ({ upgrade }) => this.take(upgrade))
      .add(() => this.#present([]));
  }

  take(upgrade: Upgrade): void {
    if (!this.#offer.includes(upgrade)) return;
    const hero = this.#hero;
    hero.ranks = { ...hero.ranks, [upgrade]: (hero.ranks[upgrade] ?? 0) + 1 };
    hero.life.attach(UPGRADES[upgrade]);
    this.#present(--this.#owed > 0 ? this.#draw() : []);
  }

  private onLevel(): void {
    if (++this.#owed === 1) this.#present(this.#draw());
  }

  #draw(): Upgrade[] {
    const all = Object.keys(UPGRADES) as Upgrade[];
    return Array.from({ length: 3 }, () => this.#hero.world.random.take(all));
  }

  #present(upgrades: readonly Upgrade[]): void {
    this.#offer = upgrades;
    this.#hero.bus.retain(new Offered({ upgrades, ranks: this.#hero.ranks }));
  }
}
