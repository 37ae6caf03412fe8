import type { Subscription, SubscriptionBag } from 'knell';
import { after, every } from 'knell/time';
import {
  Healed,
  type ReadonlyCharacter,
  StatusEffectChanged,
  type StatusEffectKind,
  Strike,
} from '../events.js';
import type { Character } from './character.js';

const DAMAGE_INTERVAL_MS = 500;
const EFFECTS = {
  burning: { durationMs: 2400, damage: { cause: 'fire', amount: 9 } },
  poisoned: { durationMs: 1400, damage: { cause: 'poison', amount: 3 } },
  frozen: { durationMs: 3500, damage: undefined },
} as const;

/**
 * One status effect (burning, poisoned or frozen) on one character. It ends when its time runs out
 * or the victim is healed. Its bag is a child of the victim's `aliveBag`, so it also ends when the
 * victim dies.
 */
export class StatusEffect {
  readonly #victim: Character;
  readonly #effect: StatusEffectKind;
  readonly #source: ReadonlyCharacter;
  readonly #bag: SubscriptionBag<StatusEffect>;
  #expiryTimer: Subscription | undefined;

  /** Starts an effect on a victim. If the victim already has the effect, its duration restarts. */
  static apply(victim: Character, effect: StatusEffectKind, source: ReadonlyCharacter): void {
    if (!victim.alive) return;
    (victim.statusEffects.get(effect) ?? new StatusEffect(victim, effect, source)).restartTimer();
  }

  private constructor(victim: Character, effect: StatusEffectKind, source: ReadonlyCharacter) {
    this.#victim = victim;
    this.#effect = effect;
    this.#source = source;
    victim.statusEffects.set(effect, this);
    this.#bag = victim.aliveBag
      .child<StatusEffect>(this)
      .on(Healed, this.end, { target: victim })
      .add(() => victim.statusEffects.delete(effect));
    if (effect === 'frozen') victim.actionBag.disable();
    if (EFFECTS[effect].damage) every(this.#bag, DAMAGE_INTERVAL_MS, this.dealDamage);
    victim.bus.emit(new StatusEffectChanged({ target: victim, effect, active: true }));
  }

  restartTimer(): void {
    this.#expiryTimer?.dispose();
    this.#expiryTimer = after(this.#bag, EFFECTS[this.#effect].durationMs, this.end);
  }

  private dealDamage(): void {
    const { cause, amount } = EFFECTS[this.#effect].damage!;
    const target = this.#victim;
    target.bus.emit(new Strike({ target, source: this.#source, cause, amount }));
  }

  private end(): void {
    const [target, effect] = [this.#victim, this.#effect];
    this.#bag.dispose();
    if (effect === 'frozen') target.actionBag.enable();
    target.bus.emit(new StatusEffectChanged({ target, effect, active: false }));
  }
}
