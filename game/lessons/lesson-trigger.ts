import { Entity } from 'knell';
import {
  DangerZoneAdded,
  Died,
  FireballThrown,
  Frost,
  StatusEffectChanged,
} from '../simulation/events.js';
import {
  AutopilotChanged,
  type Upgrade,
  type UpgradeRanks,
  UpgradesOffered,
  WaveStarted,
} from '../simulation/player/state-events.js';
import type { Frames } from '../view/frames.js';
import type { LessonPanel } from './lesson-panel.js';
import type { Topic } from './lessons.js';

/**
 * Listens to the battle's events and reports the matching topics to the lesson panel. The
 * simulation therefore needs no code for the lessons.
 */
export class LessonTrigger extends Entity {
  readonly #panel: LessonPanel;
  #ranks: UpgradeRanks = {};

  constructor(scene: Entity, panel: LessonPanel, frames: Frames) {
    super(scene);
    this.#panel = panel;
    panel.forgetBattle();
    this.subscriptions
      .on(Frost, () => this.#reportHeroAction('freeze'))
      .on(FireballThrown, () => this.#reportHeroAction('fireball'))
      .on(UpgradesOffered, this.onUpgradesOffered)
      .on(Died, () => panel.reportTopic('death', false))
      .on(WaveStarted, () => panel.reportTopic('wave', false))
      .on(DangerZoneAdded, () => panel.reportTopic('ring', false))
      .on(StatusEffectChanged, () => panel.reportTopic('burn', false), {
        filter: ({ effect, active }) => effect === 'burning' && !active,
      })
      .listen(frames, 'draw', () => panel.update());
  }

  /**
   * Finds the upgrade that has just been chosen, if any, by comparing the ranks with the last ones.
   */
  private onUpgradesOffered({ ranks }: UpgradesOffered): void {
    const chosen = (Object.keys(ranks) as Upgrade[]).find((key) => ranks[key] !== this.#ranks[key]);
    this.#ranks = ranks;
    if (chosen) this.#reportHeroAction(chosen);
  }

  /** Reports an action of the hero. It counts as the player's action unless the autopilot is on. */
  #reportHeroAction(topic: Topic): void {
    this.#panel.reportTopic(topic, !this.bus.retained(AutopilotChanged)?.value);
  }
}
