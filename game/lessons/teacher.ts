import { Entity } from 'knell';
import { AilmentChanged, Died, FireballThrown, Frost, Threatened } from '../simulation/events.js';
import {
  AutopilotChanged,
  Offered,
  type Ranks,
  type Upgrade,
  WaveStarted,
} from '../simulation/player/status.js';
import { Draw } from '../view/battle-view.js';
import type { Board } from './board.js';
import type { Topic } from './lessons.js';

/** Tells the board what has just happened. The battle does not know that it is being explained. */
export class Teacher extends Entity {
  readonly #board: Board;
  #ranks: Ranks = {};

  constructor(scene: Entity, board: Board) {
    super(scene);
    this.#board = board;
    this.subscriptions
      .on(Frost, () => this.#noteDeed('freeze'))
      .on(FireballThrown, () => this.#noteDeed('fireball'))
      .on(Offered, this.onOffered)
      .on(Died, () => board.note('death', false))
      .on(WaveStarted, () => board.note('wave', false))
      .on(Threatened, () => board.note('ring', false))
      .on(AilmentChanged, () => board.note('burn', false), {
        filter: ({ ailment, present }) => ailment === 'burning' && !present,
      })
      .on(Draw, () => board.update());
  }

  private onOffered({ ranks }: Offered): void {
    const taken = (Object.keys(ranks) as Upgrade[]).find((key) => ranks[key] !== this.#ranks[key]);
    this.#ranks = ranks;
    if (taken) this.#noteDeed(taken);
  }

  #noteDeed(topic: Topic): void {
    this.#board.note(topic, !this.bus.retained(AutopilotChanged)?.value);
  }
}
