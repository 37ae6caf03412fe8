import { Entity, EventBus, type SubscriptionBag } from 'knell';
import { mountOverlay } from 'knell/overlay';
import { Profiler } from 'knell/profiler';
import { type Application, UPDATE_PRIORITY } from 'pixi.js';
import type { Board } from './lessons/board.js';
import { Loop } from './loop.js';
import { Round, type Venue } from './round.js';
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
  round: Round;
  #leak: PlantedLeak | undefined;
  #profiler!: Profiler;
  #profiling: SubscriptionBag | undefined;

  constructor(app: Application, settings: Settings, board: Board) {
    super(new EventBus({ onError: (error) => reportError(error) }));
    this.app = app;
    this.board = board;
    this.settings = settings;
    this.loop = new Loop(this, app.ticker);
    this.commands = new Commands(this.bus, this.loop);
    this.round = new Round(this);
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
    this.round.destroy();
    this.settings = { ...this.settings, ...changes };
    writeAddress(changes);
    this.round = new Round(this);
    this.#startProfiler();
    this.commands.repeat();
  }

  /** Anew for each battle, so that its figures are that battle's. Capturing sites is slow. */
  #startProfiler(): void {
    this.#profiling?.dispose();
    this.#profiler = new Profiler(this.bus, { captureSites: !!this.#leak });
    // A battle that starts in a pause has this one frame to show.
    if (this.loop.held) this.#profiler.endFrame();
    const overlay = mountOverlay(this.#profiler, { parent: byId('profiler') });
    this.#profiling = this.subscriptions.child().add(this.#profiler).add(overlay);
    this.loop.profiler = this.#profiler;
  }

  #draw(): void {
    this.bus.emit(new Draw({ screen: this.app.screen }));
    showCounters(this.#profiler);
  }
}
