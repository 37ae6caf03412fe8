import type { Subscription, SubscriptionBag } from 'knell';
import { after, every } from 'knell/time';
import { type Actor, type Ailment, AilmentChanged, Healed, Strike } from '../events.js';
import type { Character } from './character.js';

const PULSE_MS = 500;
const EFFECTS = {
  burning: { ms: 2400, pulse: { cause: 'fire', amount: 9 } },
  poisoned: { ms: 1400, pulse: { cause: 'poison', amount: 3 } },
  frozen: { ms: 3500, pulse: undefined },
} as const;

/** An ailment on one character. It owns a child of the victim's `life`, so death ends it too. */
export class Affliction {
  readonly #victim: Character;
  readonly #ailment: Ailment;
  readonly #source: Actor;
  readonly #bag: SubscriptionBag<Affliction>;
  #wearingOff: Subscription | undefined;

  /** Starts an ailment, or makes one that the victim has last longer. */
  static inflict(victim: Character, ailment: Ailment, source: Actor): void {
    if (!victim.alive) return;
    (victim.afflictions.get(ailment) ?? new Affliction(victim, ailment, source)).prolong();
  }

  private constructor(victim: Character, ailment: Ailment, source: Actor) {
    this.#victim = victim;
    this.#ailment = ailment;
    this.#source = source;
    victim.afflictions.set(ailment, this);
    this.#bag = victim.life
      .child<Affliction>(this)
      .on(Healed, this.cure, { target: victim })
      .add(() => victim.afflictions.delete(ailment));
    if (ailment === 'frozen') victim.mind.disable();
    if (EFFECTS[ailment].pulse) every(this.#bag, PULSE_MS, this.pulse);
    victim.bus.emit(new AilmentChanged({ target: victim, ailment, present: true }));
  }

  prolong(): void {
    this.#wearingOff?.dispose();
    this.#wearingOff = after(this.#bag, EFFECTS[this.#ailment].ms, this.cure);
  }

  private pulse(): void {
    const { cause, amount } = EFFECTS[this.#ailment].pulse!;
    const target = this.#victim;
    target.bus.emit(new Strike({ target, source: this.#source, cause, amount }));
  }

  private cure(): void {
    const [target, ailment] = [this.#victim, this.#ailment];
    this.#bag.dispose();
    if (ailment === 'frozen') target.mind.enable();
    target.bus.emit(new AilmentChanged({ target, ailment, present: false }));
  }
}
