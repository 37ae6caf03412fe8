import { Entity, EventBus, type SubscriptionBag } from 'knell';
import { mountOverlay } from 'knell/overlay';
import { connectTicker } from 'knell/pixi';
import { Profiler } from 'knell/profiler';
import { type Application, UPDATE_PRIORITY } from 'pixi.js';
import { Round, type Venue } from './round.js';
import { type Settings, STEP_MS } from './simulation/settings.js';
import { PlantedLeak } from './simulation/world/planted-leak.js';
import { byId, show } from './ui/page.js';
import { Atlas } from './view/atlas.js';
import { Draw } from './view/battle-view.js';

/** When drawing is slow, the battle slows down too, and the page stays responsive. */
const MAX_STEPS = 4;

/** The bus, the loop and the profiler, which outlive the rounds. */
export class Arena extends Entity implements Venue {
  readonly app: Application;
  readonly atlas = new Atlas();
  /** For the next round. */
  settings: Settings;
  #round: Round;
  #leak: PlantedLeak | undefined;
  #loop: SubscriptionBag | undefined;
  #profiler!: Profiler;
  #speed = 1;

  constructor(app: Application, settings: Settings) {
    super(new EventBus({ onError: (error) => reportError(error) }));
    this.app = app;
    this.settings = settings;
    this.#round = new Round(this);
    this.#startLoop();
    // After the ticks, and before Pixi renders.
    app.ticker.add(this.#draw, this, UPDATE_PRIORITY.LOW + 1);
  }

  get paused(): boolean {
    return !this.#round.world.enabled;
  }

  set paused(paused: boolean) {
    if (paused) this.#round.world.disable();
    else this.#round.world.enable();
    // With no steps there is no flush, so what is queued waits for the battle to go on.
    this.app.ticker.speed = paused ? 0 : this.#speed;
  }

  set speed(speed: number) {
    this.#speed = speed;
    if (!this.paused) this.app.ticker.speed = speed;
  }

  set leaking(leaking: boolean) {
    this.#leak?.destroy();
    this.#leak = leaking ? new PlantedLeak(this) : undefined;
    this.#startLoop();
  }

  restart(): void {
    const { paused } = this;
    this.#round.destroy();
    this.#round = new Round(this);
    this.paused = paused;
  }

  /** Capturing sites is slow, so the profiler is made anew with it only while there is a leak to find. */
  #startLoop(): void {
    this.#loop?.dispose();
    const profiler = (this.#profiler = new Profiler(this.bus, { captureSites: !!this.#leak }));
    this.#loop = this.subscriptions
      .child()
      .add(profiler)
      .add(mountOverlay(profiler, { parent: byId('profiler') }))
      .add(
        connectTicker(this.app.ticker, this.bus, {
          stepMs: STEP_MS,
          maxSteps: MAX_STEPS,
          profiler,
        }),
      );
  }

  #draw(): void {
    this.bus.emit(new Draw(this.app.screen));
    const frame = this.#profiler.frames.at(-1);
    if (frame)
      for (const figure of ['live', 'added', 'removed'] as const) show(figure, frame[figure]);
  }
}
