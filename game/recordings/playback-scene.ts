import { Entity } from 'knell';
import type { Playback } from 'knell/recording';
import { pause, script } from 'knell/time';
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
    this.subscriptions.add(loop.onStep(() => this.#step()));
    pause(inputEmitter, { while: this });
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

  get hasEnded(): boolean {
    return this.position >= this.battle.ticks;
  }

  /** The tick at which the current seek will stop, or `undefined` if no seek is in progress. */
  get seekTarget(): number | undefined {
    return this.position < this.#seekTarget ? this.#seekTarget : undefined;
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
    script(this.subscriptions.renew('seek'), async ({ wait, bag }) => {
      pause(this.#host.loop, { while: bag });
      // `wait(0)` would wait for a tick, and the only ticks are those that the seek plays.
      while (this.#seekForOneSlice()) await wait(new Promise((resume) => setTimeout(resume)));
    });
  }

  /** Plays steps for up to `SEEK_SLICE_MS`, and returns whether the seek is unfinished. */
  #seekForOneSlice(): boolean {
    const deadline = performance.now() + SEEK_SLICE_MS;
    while (this.position < this.#seekTarget && performance.now() < deadline) this.#step();
    this.#host.profilerPanel.resetFigures();
    return this.position < this.#seekTarget;
  }

  /** Replaces the round with a new one at tick 0. */
  #rewind(): void {
    this.#round?.destroy();
    this.#round = new Round(this, this.#host, this.battle.settings);
    this.#playback = this.battle.createPlayback();
    if (this.hasEnded) this.#pauseUntilRewound();
  }

  #step(): void {
    this.#playback.step(this.bus);
    if (!this.hasEnded) return;
    // At the end, one more step emits any input that was recorded after the last tick.
    this.#playback.step(this.bus);
    this.#pauseUntilRewound();
  }

  #pauseUntilRewound(): void {
    pause(this.#host.loop, { while: this.#round });
  }
}
