import { Entity } from 'knell';
import { pause } from 'knell/time';
import type { GameLoop } from '../game-loop.js';
import { Choose } from '../simulation/player/input.js';
import {
  AutopilotChanged,
  type Upgrade,
  type UpgradeRanks,
  UpgradesOffered,
} from '../simulation/player/state-events.js';
import { paintUpgradeIcon } from '../view/paint.js';
import { byId, createElement, focusBattle } from './dom.js';

const TEXTS: Record<Upgrade, [name: string, does: string]> = {
  lifeSteal: ['Life steal', 'Each hit with your sword heals you.'],
  thorns: ['Thorns', 'Whoever hurts you is hurt in return.'],
  volatile: ['Volatile', 'Enemies you kill up close explode.'],
  shatter: ['Shatter', 'You hit frozen enemies twice as hard.'],
  echo: ['Echo', 'Another fireball follows each of yours.'],
  bravado: ['Bravado', 'A close dodge heals you and readies your fireball.'],
  whirlwind: ['Whirlwind', 'Your sword hits all around you.'],
  ward: ['Ward', 'Blocks a warlord’s attack, then recharges.'],
  haste: ['Haste', 'You run 20% faster.'],
};

/** Shows the icon and the rank of each upgrade that the hero has. */
export function showOwnedUpgrades(ranks: UpgradeRanks): void {
  const owned = (Object.entries(ranks) as [Upgrade, number][]).map(([upgrade, rank]) => {
    const [name, description] = TEXTS[upgrade];
    const labels = { title: `${name}: ${description}`, ariaLabel: `${name}, rank ${rank}` };
    return createElement('li', labels, paintUpgradeIcon(upgrade), rank > 1 ? String(rank) : '');
  });
  byId('owned').replaceChildren(...owned);
}

/** Shows a card for each upgrade on offer, and emits `Choose` when the player clicks one. */
export class UpgradeCards extends Entity {
  readonly #loop: GameLoop;

  constructor(scene: Entity, loop: GameLoop) {
    super(scene);
    this.#loop = loop;
    this.subscriptions
      .on(UpgradesOffered, this.onUpgradesOffered, { replay: true })
      .on(AutopilotChanged, this.updateChoosing)
      .listen(byId('choice-countdown'), 'animationend', this.chooseFirstCard)
      .add(() => {
        byId('cards').replaceChildren();
        byId('offer').hidden = true;
      });
  }

  /** Runs when the countdown ends, so that the battle does not wait for a player who has left. */
  private chooseFirstCard(): void {
    byId('cards').querySelector('button')?.click();
  }

  private onUpgradesOffered({ upgrades, ranks }: UpgradesOffered): void {
    const cards = upgrades.map((upgrade, index) =>
      this.#createCard(upgrade, index + 1, ranks[upgrade] ?? 0),
    );
    byId('cards').replaceChildren(...cards);
    byId('offer').hidden = cards.length === 0;
    for (const animation of byId('choice-countdown').getAnimations()) animation.currentTime = 0;
    this.updateChoosing();
  }

  /**
   * Makes the battle wait if there is an offer and the player, not the autopilot, is in control.
   */
  private updateChoosing(): void {
    const offer = byId('offer');
    const isPlayerChoosing = !offer.hidden && !this.bus.retained(AutopilotChanged)?.value;
    offer.classList.toggle('yours', isPlayerChoosing);
    const choice = this.subscriptions.renew('choice');
    if (isPlayerChoosing) pause(this.#loop, { while: choice });
  }

  #createCard(upgrade: Upgrade, key: number, rank: number): HTMLElement {
    const [name, description] = TEXTS[upgrade];
    const onclick = (): void => {
      this.bus.emit(new Choose({ upgrade }));
      focusBattle();
    };
    return createElement(
      'button',
      { onclick, value: upgrade },
      createElement('kbd', { className: 'keys' }, String(key)),
      paintUpgradeIcon(upgrade),
      createElement('b', {}, rank ? `${name} ${rank + 1}` : name),
      createElement('span', {}, rank ? `${description} Stronger now.` : description),
    );
  }
}
