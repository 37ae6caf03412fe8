import { type SubscriptionBag, Tick } from 'knell';
import { type Actor, type Ailment, AilmentChanged, Healed, Strike } from '../events.js';
import type { Character } from './character.js';

const PULSE_MS = 500;
const EFFECTS = {
  burning: { ms: 2500, cause: 'fire', damage: 9 },
  poisoned: { ms: 1500, cause: 'poison', damage: 3 },
  frozen: { ms: 3500, cause: undefined, damage: 0 },
} as const;

/** An ailment on one character. It owns a child of the victim's `life`, so death ends it too. */
export class Affliction {
  readonly #victim: Character;
  readonly #ailment: Ailment;
  readonly #source: Actor;
  readonly #bag: SubscriptionBag<Affliction>;
  #leftMs: number;
  #pulseMs = PULSE_MS;

  /** Starts an ailment, or makes one that the victim has last longer. */
  static inflict(victim: Character, ailment: Ailment, source: Actor): void {
    if (!victim.alive) return;
    const known = victim.afflictions.get(ailment);
    if (known) known.#leftMs = EFFECTS[ailment].ms;
    else victim.afflictions.set(ailment, new Affliction(victim, ailment, source));
  }

  private constructor(victim: Character, ailment: Ailment, source: Actor) {
    this.#victim = victim;
    this.#ailment = ailment;
    this.#source = source;
    this.#leftMs = EFFECTS[ailment].ms;
    this.#bag = victim.life.child<Affliction>(this);
    this.#bag.on(Tick, this.onTick).on(Healed, this.cure, { target: victim });
    if (ailment === 'frozen') victim.mind.disable();
    victim.bus.emit(new AilmentChanged(victim, ailment, true));
  }

  private onTick({ deltaMs }: Tick): void {
    const { cause, damage } = EFFECTS[this.#ailment];
    if ((this.#leftMs -= deltaMs) <= 0) return this.cure();
    if (!cause || (this.#pulseMs -= deltaMs) > 0) return;
    this.#pulseMs += PULSE_MS;
    this.#victim.bus.emit(new Strike(this.#victim, this.#source, cause, damage));
  }

  private cure(): void {
    const victim = this.#victim;
    this.#bag.dispose();
    victim.afflictions.delete(this.#ailment);
    if (this.#ailment === 'frozen') victim.mind.enable();
    victim.bus.emit(new AilmentChanged(victim, this.#ailment, false));
  }
}
