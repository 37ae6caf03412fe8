import { Entity } from 'knell';
import { Choose } from '../simulation/player/input.js';
import { AutopilotChanged, Offered, type Upgrade } from '../simulation/player/status.js';
import { icon } from '../view/paint.js';
import { byId, element, focusBattle } from './page.js';

const TEXTS: Record<Upgrade, [name: string, does: string]> = {
  lifeSteal: ['Life steal', 'Each cut of your sword heals you.'],
  thorns: ['Thorns', 'Whoever hurts you is hurt in return.'],
  volatile: ['Volatile', 'Those you kill up close explode.'],
  shatter: ['Shatter', 'You hit the frozen twice as hard.'],
  echo: ['Echo', 'Another fireball follows each of yours.'],
  bravado: ['Bravado', 'A close dodge heals you and readies your fireball.'],
  whirlwind: ['Whirlwind', 'Your sword hits all around you.'],
  ward: ['Ward', 'Blocks a warlord’s blow, then recharges.'],
  haste: ['Haste', 'You run a fifth faster.'],
};

export function showOwned({ ranks }: Offered): void {
  const owned = (Object.entries(ranks) as [Upgrade, number][]).map(([upgrade, rank]) => {
    const [name, does] = TEXTS[upgrade];
    const labels = { title: `${name}: ${does}`, ariaLabel: `${name}, rank ${rank}` };
    return element('li', labels, icon(upgrade), rank > 1 ? String(rank) : '');
  });
  byId('owned').replaceChildren(...owned);
}

/** The upgrades on offer. The battle waits for a player to choose. */
export class Cards extends Entity {
  readonly #hold: (choosing: boolean) => void;

  constructor(scene: Entity, hold: (choosing: boolean) => void) {
    super(scene);
    this.#hold = hold;
    const { signal } = this.subscriptions
      .on(Offered, this.onOffered, { replay: true })
      .on(AutopilotChanged, this.showWhoChooses)
      .add(() => {
        byId('cards').replaceChildren();
        byId('offer').hidden = true;
        hold(false);
      });
    // A player who has left must not hold the battle for ever.
    const takeFirst = (): void => byId('cards').querySelector('button')?.click();
    byId('patience').addEventListener('animationend', takeFirst, { signal });
  }

  private onOffered({ upgrades, ranks }: Offered): void {
    const cards = upgrades.map((each, index) => this.#card(each, index + 1, ranks[each] ?? 0));
    byId('cards').replaceChildren(...cards);
    byId('offer').hidden = cards.length === 0;
    for (const animation of byId('patience').getAnimations()) animation.currentTime = 0;
    this.showWhoChooses();
  }

  private showWhoChooses(): void {
    const offer = byId('offer');
    const isPlayer = !offer.hidden && !this.bus.retained(AutopilotChanged)?.value;
    offer.classList.toggle('yours', isPlayer);
    this.#hold(isPlayer);
  }

  #card(upgrade: Upgrade, key: number, rank: number): HTMLElement {
    const [name, does] = TEXTS[upgrade];
    const onclick = (): void => {
      this.bus.emit(new Choose({ upgrade }));
      focusBattle();
    };
    return element(
      'button',
      { onclick, value: upgrade },
      element('kbd', { className: 'keys' }, String(key)),
      icon(upgrade),
      element('b', {}, rank ? `${name} ${rank + 1}` : name),
      element('span', {}, rank ? `${does} Stronger now.` : does),
    );
  }
}
