import type { Publisher } from 'knell';
import { Healed, HealthChanged, Hurt, type ReadonlyCharacter, type Strike } from '../events.js';
import { clamp } from '../geometry.js';

const OVERHEAL_FACTOR = 1.2;

/** What `Health` needs from the character that it belongs to. */
export interface HealthOwner extends ReadonlyCharacter {
  readonly bus: Publisher;
  die(strike: Strike): void;
}

/**
 * A character's hit points. Healing can raise them to 120% of `max`. They never change after death.
 */
export class Health {
  readonly max: number;
  readonly #owner: HealthOwner;
  #current: number;

  constructor(owner: HealthOwner, max: number) {
    this.#owner = owner;
    this.max = this.#current = max;
  }

  get current(): number {
    return this.#current;
  }

  damage(strike: Strike): void {
    if (!(strike.amount > 0 && this.#current > 0)) return;
    // Decide this before emitting. A handler of the events below may strike the character again,
    // and only one of the strikes may kill it.
    const fatal = strike.amount >= this.#current;
    this.#set(this.#current - strike.amount);
    this.#owner.bus.emit(new Hurt({ target: this.#owner, strike }));
    if (fatal) this.#owner.die(strike);
  }

  heal(amount: number): void {
    if (!(amount > 0 && this.#current > 0 && this.#current < this.max * OVERHEAL_FACTOR)) return;
    this.#set(this.#current + amount);
    this.#owner.bus.emit(new Healed({ target: this.#owner }));
  }

  #set(value: number): void {
    this.#current = clamp(value, 0, this.max * OVERHEAL_FACTOR);
    this.#owner.bus.emit(new HealthChanged({ target: this.#owner }));
  }
}
