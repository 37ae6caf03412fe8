/** Turns an engine's frames into ticks. */
import { assertBus } from '../core/internal/bindings.js';
import {
  assertArgument,
  checkOptions,
  isFunction,
  OPTION,
  type OptionRules,
} from '../core/internal/checks.js';
import { EventBus, type Publisher, Tick } from '../index.js';
import { callAndReport } from './report.js';
import type { TickerOptions } from './ticker-options.js';

const RULES: OptionRules = {
  stepMs: ['a finite number above 0', (value: number) => Number.isFinite(value) && value > 0],
  maxSteps: OPTION._count,
  profiler: ['a Profiler', (value: TickerOptions['profiler']) => isFunction(value?.endFrame)],
};

/** Keeps rounding from turning three whole steps into 2.999…. */
const TOLERANCE = 1e-6;

/** A user's own `Publisher` will do. A bus that would fail on each frame is refused now. */
function assertPublisher(bus: Publisher): void {
  assertArgument(isFunction(bus?.flush), 'an EventBus', bus);
  // A proxy that cannot stand in for the bus throws at any read of it.
  if (bus instanceof EventBus) void bus.queued;
  // Another copy of Knell has another `Tick`, so its handlers would never hear this one's.
  else if (Reflect.get(bus, Symbol.toStringTag) === 'EventBus') assertBus(bus);
}

export class TickEmitter {
  readonly #bus: Publisher;
  readonly #fixedTick: Tick | undefined;
  readonly #maxSteps: number;
  #pendingSteps = 0;

  constructor(bus: Publisher, options: TickerOptions) {
    assertPublisher(bus);
    checkOptions(options, RULES);
    this.#bus = bus;
    this.#fixedTick = options.stepMs === undefined ? undefined : new Tick(options.stepMs);
    this.#maxSteps = options.maxSteps ?? 5;
  }

  /** Takes the steps of one frame. A handler may stop the engine, so it asks after each. */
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

  /** Neither Pixi nor Phaser asks for another frame once a listener has thrown. */
  #step(tick: Tick): void {
    const bus = this.#bus;
    callAndReport(bus.emit, bus, tick);
    callAndReport(bus.flush, bus);
  }
}
