import { Entity, EventBus, Tick } from 'knell';
import type { Playback } from 'knell/recording';
import { Round, type RoundHost } from '../round.js';
import { PlaybackBar } from '../ui/playback-bar.js';
import type { BattleView } from '../view/battle-view.js';
import { BattleChecker } from './battle-checker.js';
import type { SavedBattle } from './saved-battle.js';

/** How long a seek may keep the page from drawing and from its input. */
const SEEK_SLICE_MS = 25;

/** Shows a saved battle. While it does, the player's input and the loop's ticks reach no battle. */
export class PlaybackScene extends Entity {
  readonly battle: SavedBattle;
  readonly #host: RoundHost;
  #round!: Round;
  #playback!: Playback;
  #seekTarget = 0;
  #seekTimeout: ReturnType<typeof setTimeout> | undefined;

  constructor(host: RoundHost, battle: SavedBattle) {
    super(host);
    this.battle = battle;
    this.#host = host;
    const { loop, inputEmitter } = host;
    const tickBus = new EventBus();
    tickBus.on(Tick, () => this.#step());
    loop.target = tickBus;
    inputEmitter.disable();
    this.subscriptions.add(() => {
      clearTimeout(this.#seekTimeout);
      loop.setStopReason('seeking', false);
      loop.setStopReason('ended', false);
      loop.target = host.bus;
      inputEmitter.enable();
    });
    this.#rewind();
    new PlaybackBar(this, loop);
    new BattleChecker(this, battle);
  }

  get view(): BattleView {
    return this.#round.view;
  }

  get position(): number {
    return this.#playback.position;
  }

  /** The tick that a seek is on its way to, if one is. */
  get seekTarget(): number | undefined {
    return this.#seekTimeout === undefined ? undefined : this.#seekTarget;
  }

  /** A battle cannot be run backwards, so an earlier tick is reached from the start. */
  seek(tick: number): void {
    clearTimeout(this.#seekTimeout);
    this.#seekTarget = Math.min(tick, this.battle.ticks);
    if (tick < this.position) this.#rewind();
    this.#continueSeek();
  }

  #continueSeek(): void {
    const deadline = performance.now() + SEEK_SLICE_MS;
    while (this.position < this.#seekTarget && performance.now() < deadline) this.#step();
    const isUnfinished = this.position < this.#seekTarget;
    this.#seekTimeout = isUnfinished ? setTimeout(() => this.#continueSeek()) : undefined;
    this.#host.loop.setStopReason('seeking', isUnfinished);
  }

  #rewind(): void {
    this.#round?.destroy();
    this.#round = new Round(this, this.#host, this.battle.settings);
    this.#playback = this.battle.createPlayback();
    this.#host.loop.setStopReason('ended', this.battle.ticks === 0);
  }

  #step(): void {
    this.#playback.step(this.bus);
    if (this.position < this.battle.ticks) return;
    // For any input after the last tick.
    this.#playback.step(this.bus);
    this.#host.loop.setStopReason('ended', true);
  }
}
