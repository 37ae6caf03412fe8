import { Entity, EventBus, type SubscriptionBag } from 'knell';
import { mountOverlay, type Overlay } from 'knell/overlay';
import { Profiler } from 'knell/profiler';
import { type Application, UPDATE_PRIORITY } from 'pixi.js';
import type { Board } from './lessons/board.js';
import { LiveRound } from './live-round.js';
import { Loop } from './loop.js';
import type { SavedBattle } from './recordings/saved-battle.js';
import { Viewer } from './recordings/viewer.js';
import type { Venue } from './round.js';
import type { Settings } from './simulation/settings.js';
import { PlantedLeak } from './simulation/world/planted-leak.js';
import { writeAddress } from './ui/address.js';
import { Commands } from './ui/commands.js';
import { showCounters } from './ui/counters.js';
import { byId } from './ui/page.js';
import { Atlas } from './view/atlas.js';
import { Draw } from './view/battle-view.js';

/** The bus, the loop and the profiler, which outlive the rounds. */
export class Arena extends Entity implements Venue {
  readonly app: Application;
  readonly atlas = new Atlas();
  readonly board: Board;
  readonly loop: Loop;
  readonly commands: Commands;
  settings: Settings;
  scene: LiveRound | Viewer;
  overlay!: Overlay;
  #leak: PlantedLeak | undefined;
  #profiler!: Profiler;
  #profiling: SubscriptionBag | undefined;

  constructor(app: Application, settings: Settings, board: Board) {
    super(new EventBus({ onError: (error) => reportError(error) }));
    this.app = app;
    this.board = board;
    this.settings = settings;
    this.loop = new Loop(this, app.ticker);
    this.commands = new Commands(this, this.loop);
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
    writeAddress(changes);
    this.scene = new LiveRound(this, this.settings);
    this.#startProfiler();
    this.commands.repeat();
  }

  /** Ends the battle in play, and shows a saved one until the next `restart`. */
  watch(battle: SavedBattle): void {
    this.scene.destroy();
    this.scene = new Viewer(this, battle);
    this.#startProfiler();
  }

  /** Anew for each battle, so that its figures are that battle's. Hunting a leak is slow. */
  #startProfiler(): void {
    this.#profiling?.dispose();
    const hunting = this.#leak !== undefined;
    this.#profiler = new Profiler(this.bus, { captureSites: hunting, watchDestroyed: hunting });
    // A battle that starts in a pause has this one frame to show.
    if (this.loop.held) this.#profiler.endFrame();
    this.overlay = mountOverlay(this.#profiler, { parent: byId('profiler') });
    this.#profiling = this.subscriptions.child().add(this.#profiler).add(this.overlay);
    this.loop.profiler = this.#profiler;
  }

  #draw(): void {
    this.commands.update();
    this.bus.emit(new Draw({ screen: this.app.screen, followed: this.overlay.followed }));
    showCounters(this.#profiler);
  }
}
