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
import { Draw } from '../view/battle-view.js';
import type { LessonPanel } from './lesson-panel.js';
import type { Topic } from './lessons.js';

/** Tells the board what has just happened. The battle does not know that it is being explained. */
export class LessonTrigger extends Entity {
  readonly #panel: LessonPanel;
  #ranks: UpgradeRanks = {};

  constructor(scene: Entity, panel: LessonPanel) {
    super(scene);
    this.#panel = panel;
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
      .on(Draw, () => panel.update());
  }

  private onUpgradesOffered({ ranks }: UpgradesOffered): void {
    const chosen = (Object.keys(ranks) as Upgrade[]).find((key) => ranks[key] !== this.#ranks[key]);
    this.#ranks = ranks;
    if (chosen) this.#reportHeroAction(chosen);
  }

  #reportHeroAction(topic: Topic): void {
    this.#panel.reportTopic(topic, !this.bus.retained(AutopilotChanged)?.value);
  }
}
