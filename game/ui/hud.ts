import { Entity, type Subscription } from 'knell';
import { after } from 'knell/time';
import { Died, HealthChanged, Spawned } from '../simulation/events.js';
import {
  AutopilotChanged,
  HeroArrived,
  LevelReached,
  Scored,
  WaveCleared,
  WaveStarted,
} from '../simulation/player/status.js';
import type { Field } from '../simulation/world/field.js';
import { Draw } from '../view/battle-view.js';
import { byId, show } from './page.js';

const BANNER_MS = 2800;

const fill = (id: string, share: number): void =>
  byId(id).style.setProperty('--share', share.toFixed(2));

/** The hero's health, score and spells. It is made after the hero, and catches up with `replay`. */
export class Hud extends Entity {
  readonly #field: Field;
  readonly #hero = this.bus.retained(HeroArrived)!.value;
  #warlords = 0;
  #clearing: Subscription | undefined;

  constructor(scene: Entity, field: Field) {
    super(scene);
    this.#field = field;
    const replay = { replay: true };
    const warlords = { filter: ({ target }: Spawned | Died) => target.kind === 'warlord' };
    this.subscriptions
      .on(HealthChanged, this.showHealth, { target: this.#hero })
      .on(Scored, this.onScored, replay)
      .on(LevelReached, ({ value }) => show('level', value), replay)
      .on(AutopilotChanged, ({ value }) => (byId('autopilot').hidden = !value), replay)
      .on(WaveStarted, this.onWave)
      .on(WaveCleared, ({ value }) => this.#announce(`Wave ${value} beaten`))
      .on(Spawned, () => this.#countWarlords(1), warlords)
      .on(Died, () => this.#countWarlords(-1), warlords)
      .on(Draw, this.onDraw);
    this.showHealth();
    show('wave', '–');
    this.#countWarlords(0);
    this.#announce('Slay the warlords.\nHow many waves can you last?');
  }

  /** Healing past the maximum is shown apart, as a bonus. */
  private showHealth(): void {
    const { current, max } = this.#hero.health;
    const bonus = Math.ceil(current - max);
    show('health-text', `${Math.ceil(Math.min(current, max))} / ${max}`);
    show('bonus-text', bonus > 0 ? `+${bonus} bonus` : '');
    fill('health', Math.min(1, current / max));
    fill('bonus', Math.max(0, bonus / max));
    const isDying = current > 0 && current < max / 3;
    const { classList } = byId('hud');
    if (isDying && !classList.contains('dying')) this.#announce('Fall back to the blue healers');
    classList.toggle('dying', isDying);
  }

  private onScored({ kills, toNextLevel }: Scored): void {
    show('kills', kills);
    fill('experience', toNextLevel);
  }

  private onWave({ value }: WaveStarted): void {
    show('wave', value);
    this.#announce(value > 1 ? `Wave ${value}` : 'Wave 1: step out of the red rings');
  }

  private onDraw(): void {
    const hero = this.#hero;
    for (const spell of ['fireball', 'freeze'] as const) fill(spell, hero.charge(spell));
    const { style } = byId('map-hero');
    style.left = `${((hero.x / this.#field.width) * 100).toFixed(1)}%`;
    style.top = `${((hero.y / this.#field.height) * 100).toFixed(1)}%`;
  }

  #countWarlords(change: number): void {
    const left = (this.#warlords += change);
    show('goal', left ? `Slay the warlords: ${left} left` : 'Warlords are coming');
  }

  #announce(text: string): void {
    show('banner', text);
    this.#clearing?.dispose();
    this.#clearing = after(this, BANNER_MS, () => show('banner', ''));
  }
}
