import type { Hero } from './hero.js';
import { Choose } from './input.js';
import { LevelReached, type Upgrade, UpgradesOffered } from './state-events.js';
import { UPGRADES } from './upgrades.js';

/**
 * Offers three random upgrades for each level after the first. If the hero gains several levels
 * before choosing, the offers are made one after another.
 */
export class UpgradeOffers {
  readonly #hero: Hero;
  /** The number of levels for which no upgrade has been chosen yet. */
  #pendingChoices = 0;
  #offer: readonly Upgrade[] = [];

  constructor(hero: Hero) {
    this.#hero = hero;
    hero.aliveBag
      .child<UpgradeOffers>(this)
      .on(LevelReached, this.onLevelReached, { filter: ({ value }) => value > 1 })
      .on(Choose, ({ upgrade }) => this.choose(upgrade))
      .add(() => this.#setOffer([]));
  }

  /** Gives the hero an upgrade, or raises its rank. It ignores an upgrade that is not on offer. */
  choose(upgrade: Upgrade): void {
    if (!this.#offer.includes(upgrade)) return;
    const hero = this.#hero;
    hero.ranks = { ...hero.ranks, [upgrade]: (hero.ranks[upgrade] ?? 0) + 1 };
    hero.aliveBag.attach(UPGRADES[upgrade]);
    this.#setOffer(--this.#pendingChoices > 0 ? this.#randomOffer() : []);
  }

  private onLevelReached(): void {
    if (++this.#pendingChoices === 1) this.#setOffer(this.#randomOffer());
  }

  #randomOffer(): Upgrade[] {
    const all = Object.keys(UPGRADES) as Upgrade[];
    return Array.from({ length: 3 }, () => this.#hero.world.random.removeFrom(all));
  }

  #setOffer(upgrades: readonly Upgrade[]): void {
    this.#offer = upgrades;
    this.#hero.bus.retain(new UpgradesOffered({ upgrades, ranks: this.#hero.ranks }));
  }
}
