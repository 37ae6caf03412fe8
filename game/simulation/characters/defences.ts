/**
 * Defensive handlers and tables that any kind of character can use. The handlers of a `Strike` run
 * in order of priority: a shield (2), then armour (1), then the handler that applies the damage
 * (0).
 */
import { SubscriptionTable } from 'knell';
import { Blocked, type Hurt, Strike } from '../events.js';
import type { Character } from './character.js';

const ARMOUR_REDUCTION = 3;
const BLOCK_CHANCE = 0.3;

const isWeaponStrike = ({ cause }: Strike): boolean => cause === 'blade' || cause === 'arrow';

/** Sometimes cancels a strike from a blade or an arrow. */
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

/** Subtracts a fixed amount from the damage of blades and arrows. */
export const paladinArmour = new SubscriptionTable<Character>().onSelf(Strike, subtractArmour, {
  priority: 1,
});

function reduceToOneThird(strike: Strike): void {
  if (isWeaponStrike(strike)) strike.amount /= 3;
}

/**
 * Reduces the damage of blades and arrows to one third. A hero who is surrounded then loses health
 * slowly enough for the player to walk away.
 */
export const heroArmour = new SubscriptionTable<Character>().onSelf(Strike, reduceToOneThird, {
  priority: 1,
});
