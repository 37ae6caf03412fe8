import { Entity } from 'knell';
import { HealthChanged, HeroDied } from '../simulation/events.js';
import {
  AutopilotChanged,
  HeroArrived,
  type HeroState,
  KillsChanged,
  LevelReached,
  WaveCleared,
  WaveStarted,
} from '../simulation/player/status.js';
import type { Field } from '../simulation/world/field.js';
import { Draw } from '../view/battle-view.js';
import { byId, show } from './page.js';

const BANNER_MS = 2200;

/** The hero's health, score and spells. It is made after the hero, and catches up with `replay`. */
export class Hud extends Entity {
  readonly #field: Field;
  #hero!: HeroState;
  #bannerTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(scene: Entity, field: Field) {
    super(scene);
    this.#field = field;
    show('wave', '–');
    const replay = { replay: true };
    this.subscriptions
      .on(HeroArrived, this.onHero, replay)
      .on(KillsChanged, ({ value }) => show('kills', value), replay)
      .on(LevelReached, this.onLevel, replay)
      .on(AutopilotChanged, ({ value }) => (byId('autopilot').hidden = !value), replay)
      .on(WaveStarted, this.onWave)
      .on(WaveCleared, ({ value }) => this.#announce(`Wave ${value} beaten`))
      .once(HeroDied, this.onHeroDied)
      .on(Draw, this.onDraw);
  }

  protected override onDestroy(): void {
    this.#announce('');
  }

  private onHero({ value: hero }: HeroArrived): void {
    this.#hero = hero;
    this.subscriptions.on(HealthChanged, this.showHealth, { target: hero });
    this.showHealth();
  }

  private showHealth(): void {
    const { current, max } = this.#hero.health;
    Object.assign(byId('health'), { max, value: current });
    show('health-text', `${Math.ceil(current)} / ${max}`);
  }

  private onLevel({ value }: LevelReached): void {
    show('level', value);
    if (value > 1) this.#announce(`Level ${value}`);
  }

  private onWave({ value }: WaveStarted): void {
    show('wave', value);
    this.#announce(
      `Wave ${value}: ${value > 1 ? `${value} warlords hunt` : 'a warlord hunts'} you`,
    );
  }

  private onHeroDied(): void {
    byId('autopilot').hidden = true;
  }

  private onDraw(): void {
    const hero = this.#hero;
    for (const spell of ['fireball', 'freeze'] as const) {
      byId(spell).style.setProperty('--charge', hero.charge(spell).toFixed(2));
    }
    const { style } = byId('map-hero');
    style.left = `${((hero.x / this.#field.width) * 100).toFixed(1)}%`;
    style.top = `${((hero.y / this.#field.height) * 100).toFixed(1)}%`;
  }

  #announce(text: string): void {
    show('banner', text);
    clearTimeout(this.#bannerTimer);
    if (text) this.#bannerTimer = setTimeout(() => show('banner', ''), BANNER_MS);
  }
}
