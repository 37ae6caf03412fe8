import { Entity, EventBus, type SubscriptionBag } from 'knell';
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

/** The bus, the loop and the profiler, which outlive the rounds. */
export class Arena extends Entity implements RoundHost {
  readonly app: Application;
  readonly atlas = new Atlas();
  readonly lessonPanel: LessonPanel;
  readonly loop: GameLoop;
  readonly inputEmitter: InputEmitter;
  settings: Settings;
  scene: LiveRound | PlaybackScene;
  overlay!: Overlay;
  #leak: PlantedLeak | undefined;
  #profiler!: Profiler;
  #profilerBag: SubscriptionBag | undefined;

  constructor(app: Application, settings: Settings, lessonPanel: LessonPanel) {
    super(new EventBus({ onError: (error) => reportError(error) }));
    this.app = app;
    this.lessonPanel = lessonPanel;
    this.settings = settings;
    this.loop = new GameLoop(this, app.ticker);
    this.inputEmitter = new InputEmitter(this, this.loop);
    this.scene = new LiveRound(this, settings);
    this.#startProfiler();
    // After the ticks, and before Pixi renders.
    app.ticker.add(this.#draw, this, UPDATE_PRIORITY.LOW + 1);
    this.subscriptions.add(() => app.ticker.remove(this.#draw, this));
  }

  set leaking(leaking: boolean) {
    this.#leak?.destroy();
    this.#leak = leaking ? new PlantedLeak(this) : undefined;
    this.#startProfiler();
  }

  /** Starts a battle: the same one again, unless a setting changes. */
  restart(changes: Partial<Settings> = {}): void {
    this.scene.destroy();
    this.settings = { ...this.settings, ...changes };
    writeUrlSettings(changes);
    this.scene = new LiveRound(this, this.settings);
    this.#startProfiler();
    this.inputEmitter.emitDirectionAgain();
  }

  /** Ends the battle in play, and shows a saved one until the next `restart`. */
  watch(battle: SavedBattle): void {
    this.scene.destroy();
    this.scene = new PlaybackScene(this, battle);
    this.#startProfiler();
  }

  /** Anew for each battle, so that its figures are that battle's. Hunting a leak is slow. */
  #startProfiler(): void {
    this.#profilerBag?.dispose();
    const isLeakPlanted = this.#leak !== undefined;
    this.#profiler = new Profiler(this.bus, {
      captureSites: isLeakPlanted,
      watchDestroyed: isLeakPlanted,
    });
    // A battle that starts in a pause has this one frame to show.
    if (this.loop.stopped) this.#profiler.endFrame();
    this.overlay = mountOverlay(this.#profiler, { parent: byId('profiler') });
    this.#profilerBag = this.subscriptions.child().add(this.#profiler).add(this.overlay);
    this.loop.profiler = this.#profiler;
  }

  #draw(): void {
    this.inputEmitter.update();
    this.bus.emit(new Draw({ screen: this.app.screen, followed: this.overlay.followed }));
    showCounters(this.#profiler);
  }
}
