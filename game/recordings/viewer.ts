import { Entity, EventBus, Tick } from 'knell';
import type { Playback } from 'knell/recording';
import { Round, type Venue } from '../round.js';
import { Transport } from '../ui/transport.js';
import type { BattleView } from '../view/battle-view.js';
import { Check } from './check.js';
import type { SavedBattle } from './saved-battle.js';

/** How long a seek may keep the page from drawing and from its input. */
const SLICE_MS = 25;

/** Shows a saved battle. While it does, the player's input and the loop's ticks reach no battle. */
export class Viewer extends Entity {
  readonly battle: SavedBattle;
  readonly #venue: Venue;
  #round!: Round;
  #playback!: Playback;
  #goal = 0;
  #seeking: ReturnType<typeof setTimeout> | undefined;

  constructor(venue: Venue, battle: SavedBattle) {
    super(venue);
    this.battle = battle;
    this.#venue = venue;
    const { loop, commands } = venue;
    const metronome = new EventBus();
    metronome.on(Tick, () => this.#step());
    loop.target = metronome;
    commands.disable();
    this.subscriptions.add(() => {
      clearTimeout(this.#seeking);
      loop.hold('seeking', false);
      loop.hold('over', false);
      loop.target = venue.bus;
      commands.enable();
    });
    this.#rewind();
    new Transport(this, loop);
    new Check(this, battle);
  }

  get view(): BattleView {
    return this.#round.view;
  }

  get position(): number {
    return this.#playback.position;
  }

  /** The tick that a seek is on its way to, if one is. */
  get goal(): number | undefined {
    return this.#seeking === undefined ? undefined : this.#goal;
  }

  /** A battle cannot be run backwards, so an earlier tick is reached from the start. */
  seek(tick: number): void {
    clearTimeout(this.#seeking);
    this.#goal = Math.min(tick, this.battle.ticks);
    if (tick < this.position) this.#rewind();
    this.#hurry();
  }

  #hurry(): void {
    const until = performance.now() + SLICE_MS;
    while (this.position < this.#goal && performance.now() < until) this.#step();
    const isShort = this.position < this.#goal;
    this.#seeking = isShort ? setTimeout(() => this.#hurry()) : undefined;
    this.#venue.loop.hold('seeking', isShort);
  }

  #rewind(): void {
    this.#round?.destroy();
    this.#round = new Round(this, this.#venue, this.battle.settings);
    this.#playback = this.battle.playback();
    this.#venue.loop.hold('over', this.battle.ticks === 0);
  }

  #step(): void {
    this.#playback.step(this.bus);
    if (this.position < this.battle.ticks) return;
    // For any input after the last tick.
    this.#playback.step(this.bus);
    this.#venue.loop.hold('over', true);
  }
}
