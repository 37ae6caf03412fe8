import { Entity } from 'knell';
import { after } from 'knell/time';
import { Died, HealthChanged, Spawned } from '../simulation/events.js';
import {
  AutopilotChanged,
  HeroSpawned,
  LevelReached,
  Scored,
  UpgradesOffered,
  WaveCleared,
  WaveStarted,
} from '../simulation/player/state-events.js';
import type { Field } from '../simulation/world/field.js';
import type { Frames } from '../view/frames.js';
import { byId, setText } from './dom.js';
import { showOwnedUpgrades } from './upgrade-cards.js';

const BANNER_MS = 2800;

/** Sets how full a bar or a spell button is drawn, from 0 to 1. */
const setFill = (id: string, fraction: number): void =>
  byId(id).style.setProperty('--fraction', fraction.toFixed(2));

/**
 * Shows the hero's health, score, upgrades and spell cooldowns, and the banner messages. The HUD is
 * created after the hero, so it gets the current state from retained events with `replay`.
 */
export class Hud extends Entity {
  readonly #field: Field;
  readonly #hero = this.bus.retained(HeroSpawned)!.value;
  #warlordCount = 0;

  constructor(scene: Entity, field: Field, frames: Frames) {
    super(scene);
    this.#field = field;
    const replay = { replay: true };
    const onlyWarlords = { filter: ({ target }: Spawned | Died) => target.kind === 'warlord' };
    this.subscriptions
      .on(HealthChanged, this.showHealth, { target: this.#hero })
      .on(Scored, this.onScored, replay)
      .on(LevelReached, ({ value }) => setText('level', value), replay)
      .on(AutopilotChanged, ({ value }) => (byId('autopilot').hidden = !value), replay)
      .on(UpgradesOffered, ({ ranks }) => showOwnedUpgrades(ranks))
      .on(WaveStarted, this.onWaveStarted)
      .on(WaveCleared, ({ value }) => this.#showBanner(`Wave ${value} beaten`))
      .on(Spawned, () => this.#changeWarlordCount(1), onlyWarlords)
      .on(Died, () => this.#changeWarlordCount(-1), onlyWarlords)
      .listen(frames, 'draw', this.onDraw);
    this.showHealth();
    showOwnedUpgrades({});
    setText('wave', '–');
    this.#changeWarlordCount(0);
    this.#showBanner('Slay the warlords.\nHow many waves can you last?');
  }

  /** Updates the health bar. Health above the maximum is shown separately, as a bonus. */
  private showHealth(): void {
    const { current, max } = this.#hero.health;
    const bonus = Math.ceil(current - max);
    setText('health-text', `${Math.ceil(Math.min(current, max))} / ${max}`);
    setText('bonus-text', bonus > 0 ? `+${bonus} bonus` : '');
    setFill('health', Math.min(1, current / max));
    setFill('bonus', Math.max(0, bonus / max));
    const isDying = current > 0 && current < max / 3;
    const { classList } = byId('hud');
    if (isDying && !classList.contains('dying')) this.#showBanner('Fall back to the blue healers');
    classList.toggle('dying', isDying);
  }

  private onScored({ kills, toNextLevel }: Scored): void {
    setText('kills', kills);
    setFill('experience', toNextLevel);
  }

  private onWaveStarted({ value }: WaveStarted): void {
    setText('wave', value);
    this.#showBanner(value > 1 ? `Wave ${value}` : 'Wave 1: step out of the red rings');
  }

  private onDraw(): void {
    const hero = this.#hero;
    for (const spell of ['fireball', 'freeze'] as const) setFill(spell, hero.charge(spell));
    const { style } = byId('map-hero');
    style.left = `${((hero.x / this.#field.width) * 100).toFixed(1)}%`;
    style.top = `${((hero.y / this.#field.height) * 100).toFixed(1)}%`;
  }

  #changeWarlordCount(change: number): void {
    const remaining = (this.#warlordCount += change);
    setText('goal', remaining ? `Slay the warlords: ${remaining} left` : 'Warlords are coming');
  }

  #showBanner(text: string): void {
    setText('banner', text);
    after(this.subscriptions.renew('banner'), BANNER_MS, () => setText('banner', ''));
  }
}
