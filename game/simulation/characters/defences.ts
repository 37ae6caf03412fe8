/** Handlers that any kind can put in its tables. A shield has priority 2 and armour 1, ahead of health. */
import { SubscriptionTable } from 'knell';
import { Blocked, type Hurt, Strike } from '../events.js';
import type { Character } from './character.js';

const ARMOUR_REDUCTION = 3;
const BLOCK_CHANCE = 0.3;

const isWeaponStrike = ({ cause }: Strike): boolean => cause === 'blade' || cause === 'arrow';

export function blockWithShield(this: Character, strike: Strike): void {
  if (!isWeaponStrike(strike) || !this.world.random.chance(BLOCK_CHANCE)) return;
  strike.cancel();
  this.bus.emit(new Blocked({ target: this }));
}

export function stepAwayFromAttacker(this: Character, { strike: { source } }: Hurt): void {
  this.walk(this.x - source.x, this.y - source.y, 40);
}

function subtractArmour(strike: Strike): void {
  if (isWeaponStrike(strike)) strike.amount = Math.max(1, strike.amount - ARMOUR_REDUCTION);
}

export const paladinArmour = new SubscriptionTable<Character>().onSelf(Strike, subtractArmour, {
  priority: 1,
});

function reduceToOneThird(strike: Strike): void {
  if (isWeaponStrike(strike)) strike.amount /= 3;
}

/** The hero's armour. A crowd wears it down slowly, so that there is time to walk out. */
export const heroArmour = new SubscriptionTable<Character>().onSelf(Strike, reduceToOneThird, {
  priority: 1,
});
