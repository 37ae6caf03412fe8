import { Entity, EventBus, type SubscriptionBag } from 'knell';
import { mountOverlay } from 'knell/overlay';
import { connectTicker } from 'knell/pixi';
import { Profiler } from 'knell/profiler';
import { type Application, UPDATE_PRIORITY } from 'pixi.js';
import { Round, type Venue } from './round.js';
import { type Settings, STEP_MS } from './simulation/settings.js';
import { PlantedLeak } from './simulation/world/planted-leak.js';
import { showCounters } from './ui/counters.js';
import { byId } from './ui/page.js';
import { Steering } from './ui/steering.js';
import { Atlas } from './view/atlas.js';
import { Draw } from './view/battle-view.js';

/** Steps in one frame. When drawing is slower than that allows, the battle slows down too. */
const MAX_STEPS = 4;

/** The bus, the loop and the profiler, which outlive the rounds. */
export class Arena extends Entity implements Venue {
  readonly app: Application;
  readonly atlas = new Atlas();
  /** For the next round. */
  settings: Settings;
  readonly #steering = new Steering(this);
  #round: Round;
  #leak: PlantedLeak | undefined;
  #profiler!: Profiler;
  #profiling: SubscriptionBag | undefined;
  #loop: SubscriptionBag | undefined;

  constructor(app: Application, settings: Settings) {
    super(new EventBus({ onError: (error) => reportError(error) }));
    this.app = app;
    this.settings = settings;
    this.#round = new Round(this);
    this.#startProfiler();
    // After the ticks, and before Pixi renders.
    app.ticker.add(this.#draw, this, UPDATE_PRIORITY.LOW + 1);
    this.subscriptions.add(() => app.ticker.remove(this.#draw, this));
  }

  get paused(): boolean {
    return !this.#round.world.enabled;
  }

  set paused(paused: boolean) {
    if (paused) this.#round.world.disable();
    else this.#round.world.enable();
    this.#connectLoop();
    if (!paused) this.#steering.repeat();
  }

  set speed(speed: number) {
    this.app.ticker.speed = speed;
    this.#connectLoop();
  }

  set leaking(leaking: boolean) {
    this.#leak?.destroy();
    this.#leak = leaking ? new PlantedLeak(this) : undefined;
    this.#startProfiler();
  }

  restart(): void {
    const { paused } = this;
    this.#round.destroy();
    // With no one left to hear it, a chain of explosions ends here and not in the next battle.
    this.bus.flush();
    this.#round = new Round(this);
    this.paused = paused;
  }

  /** Capturing sites is slow, so the profiler is made anew with it only while there is a leak to find. */
  #startProfiler(): void {
    this.#profiling?.dispose();
    this.#profiler = new Profiler(this.bus, { captureSites: !!this.#leak });
    const overlay = mountOverlay(this.#profiler, { parent: byId('profiler') });
    this.#profiling = this.subscriptions.child().add(this.#profiler).add(overlay);
    this.#connectLoop();
  }

  /** In a pause there is no loop, so what is queued waits, and the profiler keeps the battle's frames. */
  #connectLoop(): void {
    this.#loop?.dispose();
    if (this.paused) return;
    const { ticker } = this.app;
    const maxSteps = Math.max(MAX_STEPS, Math.ceil(ticker.speed * 2));
    const options = { stepMs: STEP_MS, maxSteps, profiler: this.#profiler };
    this.#loop = this.subscriptions.child().add(connectTicker(ticker, this.bus, options));
  }

  #draw(): void {
    this.bus.emit(new Draw(this.app.screen));
    showCounters(this.#profiler);
  }
}
