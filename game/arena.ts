import { Entity, EventBus } from 'knell';
import { mountOverlay, type Overlay } from 'knell/overlay';
import { Profiler } from 'knell/profiler';
import { type Application, UPDATE_PRIORITY } from 'pixi.js';
import { GameLoop } from './game-loop.js';
import type { LessonPanel } from './lessons/lesson-panel.js';
import { LiveRound } from './live-round.js';
import { PlaybackScene } from './recordings/playback-scene.js';
import type { SavedBattle } from './recordings/saved-battle.js';
import type { RoundHost } from './round.js';
import type { Settings } from './simulation/settings.js';
import { PlantedLeak } from './simulation/world/planted-leak.js';
import { showCounters } from './ui/counters.js';
import { byId } from './ui/dom.js';
import { InputEmitter } from './ui/input-emitter.js';
import { writeUrlSettings } from './ui/url-settings.js';
import { Atlas } from './view/atlas.js';
import { Draw } from './view/battle-view.js';

/**
 * The root object of the game. It owns what outlives a single battle: the bus, the game loop, the
 * texture atlas and the profiler.
 */
export class Arena extends Entity implements RoundHost {
  readonly app: Application;
  readonly atlas = new Atlas();
  readonly lessonPanel: LessonPanel;
  readonly loop: GameLoop;
  readonly inputEmitter: InputEmitter;
  settings: Settings;
  /** The battle that the player is playing, or the saved battle that they are watching. */
  scene: LiveRound | PlaybackScene;
  overlay!: Overlay;
  #leaking = false;
  #profiler!: Profiler;

  constructor(app: Application, settings: Settings, lessonPanel: LessonPanel) {
    super(new EventBus({ onError: (error) => reportError(error) }));
    this.app = app;
    this.lessonPanel = lessonPanel;
    this.settings = settings;
    this.loop = new GameLoop(this, app.ticker);
    this.inputEmitter = new InputEmitter(this, this.loop);
    this.scene = new LiveRound(this, settings);
    this.#startProfiler();
    // This priority runs `#draw` after the ticks of a frame, and before Pixi renders it.
    app.ticker.add(this.#draw, this, UPDATE_PRIORITY.LOW + 1);
    this.subscriptions.add(() => app.ticker.remove(this.#draw, this));
  }

  /** Turns the deliberate leak ("Plant a leak") on or off. */
  set leaking(leaking: boolean) {
    this.#leaking = leaking;
    // `renew` disposes the previous bag with this key, and returns a new one.
    const bag = this.subscriptions.renew('leak');
    if (leaking) new PlantedLeak(bag);
    this.#startProfiler();
  }

  /**
   * Starts a new battle. If `changes` is empty, the battle has the same seed and size as before.
   */
  restart(changes: Partial<Settings> = {}): void {
    this.scene.destroy();
    this.settings = { ...this.settings, ...changes };
    writeUrlSettings(changes);
    this.scene = new LiveRound(this, this.settings);
    this.#startProfiler();
    this.inputEmitter.emitDirectionAgain();
  }

  /** Ends the current battle, and plays a saved battle until the next call to `restart`. */
  watch(battle: SavedBattle): void {
    this.scene.destroy();
    this.scene = new PlaybackScene(this, battle);
    this.#startProfiler();
  }

  /**
   * Replaces the profiler and its overlay, so that the figures describe only the current battle.
   */
  #startProfiler(): void {
    const bag = this.subscriptions.renew('profiler');
    // The options that locate a leak are slow, so they are only on while there is a leak to find.
    this.#profiler = new Profiler(this.bus, {
      captureSites: this.#leaking,
      watchDestroyed: this.#leaking,
    });
    // A stopped loop records no frames. Record one, so that the overlay has figures to show.
    if (this.loop.stopped) this.#profiler.endFrame();
    this.overlay = mountOverlay(this.#profiler, { parent: byId('profiler') });
    bag.add(this.#profiler).add(this.overlay);
    this.loop.profiler = this.#profiler;
  }

  #draw(): void {
    this.inputEmitter.update();
    this.bus.emit(new Draw({ screen: this.app.screen, followed: this.overlay.followed }));
    showCounters(this.#profiler);
  }
}
