import type { Ticker } from 'pixi.js';
import {
  assertArgument,
  hasMethods,
  type LoopHandle,
  TickEmitter,
  type TickerOptions,
} from '../../extend/index.js';
import type { Publisher } from '../../index.js';
import { callAll } from '../share.js';
import { assertTickerVersion } from './version.js';

/** These priorities are outside Pixi's own, which run from 50 down to -50. */
const FIRST = 1000;
const LAST = -1000;

/**
 * Emits `Tick` and then flushes the queue, on each frame of a Pixi ticker or at a fixed step. An
 * error that the bus throws is reported as uncaught, and the loop goes on. Call this function only
 * once for each bus, since a second call doubles the ticks.
 *
 * @param ticker - The ticker, such as `app.ticker`.
 * @param bus - The bus to emit on.
 * @param options - The length of a fixed step, the most steps in one frame, and a profiler.
 * @returns A handle that disconnects the ticker.
 * @throws `TypeError` if an argument or an option is wrong, or Pixi is older than version 8.
 * @example
 * const loop = connectTicker(app.ticker, bus, { stepMs: 1000 / 60 });
 * loop.dispose();
 */
export function connectTicker(
  ticker: Ticker,
  bus: Publisher,
  options: TickerOptions = {},
): LoopHandle {
  assertArgument(hasMethods(ticker, 'addOnce'), 'a Pixi Ticker', ticker);
  assertTickerVersion(ticker);
  const emitter = new TickEmitter(bus, options);
  const stops = [emitTicks(ticker, emitter)];
  if (options.profiler) stops.push(measureFrames(ticker, options.profiler));
  return emitter.createHandle(callAll(stops));
}

/** @internal Returns the function that stops the ticks. */
export function emitTicks(ticker: Ticker, emitter: TickEmitter): () => void {
  let isActive = true;
  const remove = addListener(ticker, undefined, () => {
    // A ticker that is updated by hand was never started, so `started` being false does not mean
    // that a handler stopped it.
    const isManual = !ticker.started;
    emitter.frame(
      ticker.deltaMS,
      () => isActive && (isManual || ticker.started) && ticker.count > 0,
    );
  });
  return () => {
    isActive = false;
    remove();
  };
}

/** @internal Returns the function that stops the measuring. */
export function measureFrames(
  ticker: Ticker,
  profiler: NonNullable<TickerOptions['profiler']>,
): () => void {
  return callAll([
    addListener(ticker, FIRST, () => profiler.beginFrame()),
    addListener(ticker, LAST, () => profiler.endFrame()),
  ]);
}

function addListener(
  ticker: Ticker,
  priority: number | undefined,
  listener: () => void,
): () => void {
  ticker.add(listener, undefined, priority);
  // A destroyed ticker has a count of 0, and its `remove` would throw.
  return () => ticker.count > 0 && ticker.remove(listener);
}
