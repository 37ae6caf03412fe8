/** Handlers that any kind can put in its tables. A shield has priority 2 and armour 1, ahead of health. */
import { SubscriptionTable } from 'knell';
import { Blocked, type Hurt, Strike } from '../events.js';
import type { Character } from './character.js';

const ARMOUR = 3;
const BLOCK_CHANCE = 0.3;

const isWeapon = ({ cause }: Strike): boolean => cause === 'blade' || cause === 'arrow';

export function block(this: Character, strike: Strike): void {
  if (!isWeapon(strike) || !this.world.random.chance(BLOCK_CHANCE)) return;
  strike.cancel();
  this.bus.emit(new Blocked({ target: this }));
}

export function flinch(this: Character, { strike: { source } }: Hurt): void {
  this.walk(this.x - source.x, this.y - source.y, 40);
}

function absorb(strike: Strike): void {
  if (isWeapon(strike)) strike.amount = Math.max(1, strike.amount - ARMOUR);
}

export const armour = new SubscriptionTable<Character>().onSelf(Strike, absorb, { priority: 1 });

function deflect(strike: Strike): void {
  if (isWeapon(strike)) strike.amount /= 3;
}

/** The hero's armour. A crowd wears it down slowly, so that there is time to walk out. */
export const plate = new SubscriptionTable<Character>().onSelf(Strike, deflect, { priority: 1 });
