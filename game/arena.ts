import { Entity, EventBus } from 'knell';
import { audit } from 'knell/audit';
import { connect } from 'knell/pixi';
import { type Application, EventEmitter, Ticker, UPDATE_PRIORITY } from 'pixi.js';
import { GameLoop } from './game-loop.js';
import type { LessonPanel } from './lessons/lesson-panel.js';
import { LiveRound } from './live-round.js';
import { PlaybackScene } from './recordings/playback-scene.js';
import type { SavedBattle } from './recordings/saved-battle.js';
import type { RoundHost } from './round.js';
import type { Settings } from './simulation/settings.js';
import { PlantedLeak } from './simulation/world/planted-leak.js';
import { InputEmitter } from './ui/input-emitter.js';
import { LastBattle } from './ui/last-battle.js';
import { ProfilerPanel } from './ui/profiler-panel.js';
import { writeUrlSettings } from './ui/url-settings.js';
import { Atlas } from './view/atlas.js';
import type { Frames } from './view/frames.js';
import { plantWisp } from './view/planted-wisp.js';

/**
 * The root object of the game. It owns what outlives a single battle: the bus, the game loop, the
 * texture atlas, the profiler and the last finished battle.
 */
export class Arena extends Entity implements RoundHost {
  readonly app: Application;
  readonly atlas = new Atlas();
  readonly frames: Frames = new EventEmitter();
  readonly lastBattle = new LastBattle();
  readonly lessonPanel: LessonPanel;
  readonly loop: GameLoop;
  readonly inputEmitter: InputEmitter;
  readonly profilerPanel: ProfilerPanel;
  settings: Settings;
  /** The battle that the player is playing, or the saved battle that they are watching. */
  scene: LiveRound | PlaybackScene;

  constructor(app: Application, settings: Settings, lessonPanel: LessonPanel) {
    super(new EventBus({ onError: (error) => reportError(error) }));
    this.app = app;
    this.lessonPanel = lessonPanel;
    this.settings = settings;
    // Most games call `connect(app, bus)`. Here each scene emits the ticks itself, and none in a
    // pause, so the stage is connected with a ticker that never runs.
    this.subscriptions.add(connect({ stage: app.stage, ticker: new Ticker() }, this.bus));
    this.loop = new GameLoop(this, app.ticker);
    this.inputEmitter = new InputEmitter(this, this.loop);
    this.scene = new LiveRound(this, settings);
    this.profilerPanel = new ProfilerPanel(this, this.loop);
    // This priority runs `#draw` after the ticks of a frame, and before Pixi renders it.
    app.ticker.add(this.#draw, this, UPDATE_PRIORITY.LOW + 1);
    this.subscriptions.add(() => app.ticker.remove(this.#draw, this));
  }

  /** Turns the deliberate leaks ("Plant a leak") on or off, with the tools that find them. */
  set leaking(leaking: boolean) {
    // `renew` disposes the previous bag with this key, and returns a new one.
    const bag = this.subscriptions.renew('leak');
    if (leaking) {
      // The audit only sees what starts after it. The overlay shows its findings.
      bag.add(audit(this.app));
      plantWisp(bag, this.app);
      new PlantedLeak(bag);
    }
    this.profilerPanel.locatesLeaks = leaking;
  }

  /**
   * Starts a new battle. If `changes` is empty, the battle has the same seed and size as before.
   */
  restart(changes: Partial<Settings> = {}): void {
    this.scene.destroy();
    this.settings = { ...this.settings, ...changes };
    writeUrlSettings(changes);
    this.scene = new LiveRound(this, this.settings);
    this.profilerPanel.forgetBattle();
    this.inputEmitter.emitDirectionAgain();
  }

  /** Ends the current battle, and plays a saved battle until the next call to `restart`. */
  watch(battle: SavedBattle): void {
    this.scene.destroy();
    this.scene = new PlaybackScene(this, battle);
    this.profilerPanel.forgetBattle();
  }

  #draw(): void {
    this.inputEmitter.update();
    const { followed } = this.profilerPanel.overlay;
    this.frames.emit('draw', { screen: this.app.screen, followed });
    this.profilerPanel.showCounters();
  }
}
