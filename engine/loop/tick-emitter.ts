import { assertBus } from '../core/internal/bindings.js';
import {
  assertArgument,
  checkOptions,
  isFunction,
  OPTION,
  type OptionRules,
} from '../core/internal/checks.js';
import { handleFor, reportUncaught, tryCall } from '../core/internal/resources.js';
import { EventBus, type Publisher, Tick } from '../index.js';
import type { LoopHandle, TickerOptions } from './types.js';

const RULES: OptionRules = {
  stepMs: ['a finite number above 0', (value: number) => Number.isFinite(value) && value > 0],
  maxSteps: OPTION._count,
  profiler: ['a Profiler', (value: TickerOptions['profiler']) => isFunction(value?.endFrame)],
};

/** Keeps a rounding error from turning three whole steps into 2.999… steps. */
const TOLERANCE = 1e-6;

/** Accepts a bus or a user's own `Publisher`. Throws now if the bus would fail on every frame. */
function assertPublisher(bus: Publisher): void {
  assertArgument(isFunction(bus?.flush), 'an EventBus', bus);
  // Reading any member throws if this is a proxy that hides the bus's private fields.
  if (bus instanceof EventBus) void bus.queued;
  // Another copy of Knell has another `Tick` class, so its handlers would never receive these ticks.
  else if (Reflect.get(bus, Symbol.toStringTag) === 'EventBus') assertBus(bus);
}

/** Turns frames into ticks. `connectTicker`, `connectGame` and `createLoop` each drive one of these. */
export class TickEmitter {
  readonly #bus: Publisher;
  readonly #fixedTick: Tick | undefined;
  readonly #maxSteps: number;
  /** The fraction of a fixed step that has passed and has not been emitted yet. */
  #pendingSteps = 0;

  constructor(bus: Publisher, options: TickerOptions, moreRules?: OptionRules) {
    assertPublisher(bus);
    checkOptions(options, { ...RULES, ...moreRules });
    this.#bus = bus;
    this.#fixedTick = options.stepMs === undefined ? undefined : new Tick(options.stepMs);
    this.#maxSteps = options.maxSteps ?? 5;
  }

  /** Returns a handle that calls `onDispose` the first time that it is disposed. */
  _createHandle(onDispose: () => void): LoopHandle {
    const get = (): number => Math.max(0, this.#pendingSteps);
    return Object.defineProperty(handleFor(onDispose), 'alpha', { get }) as LoopHandle;
  }

  /**
   * Emits the ticks of one frame. A handler may stop the engine, so this method calls
   * `shouldContinue` after each fixed step.
   */
  _frame(deltaMs: number, shouldContinue: () => boolean): void {
    const tick = this.#fixedTick;
    if (!tick) return this.#step(new Tick(deltaMs));
    this.#pendingSteps += deltaMs / tick.deltaMs;
    const due = Math.floor(this.#pendingSteps + TOLERANCE);
    this.#pendingSteps -= due;
    for (let done = 0; done < Math.min(due, this.#maxSteps); done++) {
      this.#step(tick);
      if (!shouldContinue()) break;
    }
  }

  /** Never throws, because Pixi, Phaser and three.js stop requesting frames after a throw. */
  #step(tick: Tick): void {
    const bus = this.#bus;
    reportUncaught(tryCall(bus.emit, bus, tick));
    reportUncaught(tryCall(bus.flush, bus));
  }
}
