import { Entity, EventBus, Tick } from 'knell';
import type { Playback } from 'knell/recording';
import { Round, type RoundHost } from '../round.js';
import { PlaybackBar } from '../ui/playback-bar.js';
import type { BattleView } from '../view/battle-view.js';
import { BattleChecker } from './battle-checker.js';
import type { SavedBattle } from './saved-battle.js';

/** The longest time that a seek runs before it lets the page draw and handle input. */
const SEEK_SLICE_MS = 25;

/**
 * Plays a saved battle. While this scene exists, the battle gets all its ticks and input from the
 * recording, and none from the game loop or the player.
 */
export class PlaybackScene extends Entity {
  readonly battle: SavedBattle;
  readonly #host: RoundHost;
  #round!: Round;
  #playback!: Playback;
  #seekTarget = 0;

  constructor(host: RoundHost, battle: SavedBattle) {
    super(host);
    this.battle = battle;
    this.#host = host;
    const { frames, loop, inputEmitter } = host;
    // Send the loop's ticks to a separate bus, where each one plays one step of the recording.
    const tickBus = new EventBus();
    tickBus.on(Tick, () => this.#step());
    loop.target = tickBus;
    inputEmitter.disable();
    this.subscriptions.add(() => {
      loop.setStopReason('seeking', false);
      loop.setStopReason('ended', false);
      loop.target = host.bus;
      inputEmitter.enable();
    });
    this.#rewind();
    new PlaybackBar(this, loop, frames);
    new BattleChecker(this, battle);
  }

  get view(): BattleView {
    return this.#round.view;
  }

  /** The number of ticks that have been played. */
  get position(): number {
    return this.#playback.position;
  }

  /** The tick at which the current seek will stop, or `undefined` if no seek is in progress. */
  get seekTarget(): number | undefined {
    return this.#host.loop.isStoppedBy('seeking') ? this.#seekTarget : undefined;
  }

  /**
   * Moves to a tick. A battle cannot run backwards, so to reach an earlier tick it starts again.
   */
  seek(tick: number): void {
    this.#seekTarget = Math.min(tick, this.battle.ticks);
    if (tick < this.position) {
      this.#rewind();
      this.#host.profilerPanel.forgetBattle();
    }
    this.#continueSeek();
  }

  /**
   * Plays steps for up to `SEEK_SLICE_MS`, and schedules itself again if the seek is unfinished.
   */
  #continueSeek(): void {
    const bag = this.subscriptions.renew('seek');
    const deadline = performance.now() + SEEK_SLICE_MS;
    while (this.position < this.#seekTarget && performance.now() < deadline) this.#step();
    const isUnfinished = this.position < this.#seekTarget;
    this.#host.loop.setStopReason('seeking', isUnfinished);
    this.#host.profilerPanel.resetFigures();
    if (!isUnfinished) return;
    // `after` would count the ticks of the battle, and none are emitted until the seek continues.
    const timeout = setTimeout(() => this.#continueSeek());
    bag.add(() => clearTimeout(timeout));
  }

  /** Replaces the round with a new one at tick 0. */
  #rewind(): void {
    this.#round?.destroy();
    this.#round = new Round(this, this.#host, this.battle.settings);
    this.#playback = this.battle.createPlayback();
    this.#host.loop.setStopReason('ended', this.battle.ticks === 0);
  }

  #step(): void {
    this.#playback.step(this.bus);
    // At the end, one more step emits any input that was recorded after the last tick.
    if (this.position < this.battle.ticks) return;
    this.#playback.step(this.bus);
    this.#host.loop.setStopReason('ended', true);
  }
}
