import type { Ticker } from 'pixi.js';
import { assertArgument, isFunction } from '../../core/internal/checks.js';
import type { Publisher } from '../../index.js';
import { TickEmitter } from '../../loop/tick-emitter.js';
import type { LoopHandle, TickerOptions } from '../../loop/types.js';
import { assertTickerVersion } from './version.js';

/** Outside Pixi's own priorities, which run from 50 down to -50. */
const FIRST = 1000;
const LAST = -1000;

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
): LoopHandle {
  assertArgument(isFunction(ticker?.addOnce), 'a Pixi Ticker', ticker);
  assertTickerVersion(ticker);
  const loop = new TickEmitter(bus, options);
  const { profiler } = options;

  function update(): void {
    // One that is driven by hand was never started, and so has not been stopped.
    const isManual = !ticker.started;
    loop._frame(
      ticker.deltaMS,
      () => handle.active && (isManual || ticker.started) && ticker.count > 0,
    );
  }

  const begin = (): void => profiler?.beginFrame();
  const end = (): unknown => profiler?.endFrame();
  ticker.add(update);
  if (profiler) ticker.add(begin, undefined, FIRST).add(end, undefined, LAST);

  const handle = loop._createHandle(() => {
    // A destroyed ticker counts no listeners, and its `remove` throws.
    if (ticker.count > 0) ticker.remove(update).remove(begin).remove(end);
  });
  return handle;
}
