import type { Ticker } from 'pixi.js';
import {
  checkOptions,
  COUNT,
  demand,
  handleFor,
  isFunction,
  type Rules,
} from '../../core/internal.js';
import { type Publisher, type Subscription, Tick } from '../../index.js';
import type { Profiler } from '../../tools/profiler/index.js';
import { reportUncaught } from './report.js';

/** The options of `connectTicker`. */
export interface TickerOptions {
  /** Tick at this fixed step, as often as the time that has passed calls for, and not once a frame. */
  readonly stepMs?: number | undefined;
  /** The most fixed steps in one frame. Time beyond them is dropped. The default is 5. */
  readonly maxSteps?: number | undefined;
  /** Gets a frame for each of the ticker's, which spans its other listeners and Pixi's drawing. */
  readonly profiler?: Profiler | undefined;
}

const RULES: Rules = {
  stepMs: ['a finite number above 0', (value: number) => Number.isFinite(value) && value > 0],
  maxSteps: COUNT,
  profiler: ['a Profiler', (value?: Profiler) => isFunction(value?.endFrame)],
};

/** Outside Pixi's own priorities, which run from 50 down to -50. */
const FIRST = 1000;
const LAST = -1000;
/** Keeps rounding from turning three whole steps into 2.999…. */
const SLACK = 1e-6;

/**
 * Emits `Tick` and then flushes the queue, on each of a Pixi ticker's frames or at a fixed step. An
 * error that the bus throws is reported as uncaught, and the loop goes on.
 *
 * @example
 * const loop = connectTicker(app.ticker, bus, { stepMs: 1000 / 60 });
 * loop.dispose();
 */
export function connectTicker(
  ticker: Ticker,
  bus: Publisher,
  options: TickerOptions = {},
): Subscription {
  demand(isFunction(ticker?.addOnce), 'a Pixi Ticker', ticker);
  demand(isFunction(bus?.flush), 'an EventBus', bus);
  checkOptions(options, RULES);
  const { stepMs, maxSteps = 5, profiler } = options;
  const fixedTick = stepMs === undefined ? undefined : new Tick(stepMs);
  let owedSteps = 0;

  // Pixi asks for no further frame once a listener has thrown.
  function step(tick: Tick): void {
    try {
      bus.emit(tick);
    } catch (error) {
      reportUncaught(error);
    }
    try {
      bus.flush();
    } catch (error) {
      reportUncaught(error);
    }
  }

  function update(): void {
    if (!fixedTick) return step(new Tick(ticker.deltaMS));
    owedSteps += ticker.deltaMS / fixedTick.deltaMs;
    const due = Math.floor(owedSteps + SLACK);
    owedSteps -= due;
    const wasStarted = ticker.started;
    for (let done = 0; done < Math.min(due, maxSteps); done++) {
      step(fixedTick);
      // A handler may have ended the loop, or stopped or destroyed the ticker.
      if (!handle.active || (wasStarted && !ticker.started) || ticker.count === 0) break;
    }
  }

  const begin = (): void => profiler?.beginFrame();
  const end = (): unknown => profiler?.endFrame();
  ticker.add(update);
  if (profiler) ticker.add(begin, undefined, FIRST).add(end, undefined, LAST);

  const handle = handleFor(() => {
    // A destroyed ticker counts no listeners, and its `remove` throws.
    if (ticker.count > 0) ticker.remove(update).remove(begin).remove(end);
  });
  return handle;
}
