import { assertArgument, checkOptions, type OptionRules } from '../core/internal/checks.js';
import type { Publisher } from '../index.js';
import { type LoopHandle, TickEmitter, TICKER_RULES, type TickerOptions } from './tick-emitter.js';

/** The options of `createLoop`. */
export interface LoopOptions extends TickerOptions {
  /**
   * The most time that one frame can add, so that the game does not try to catch up after its tab
   * was hidden. The default is 100, or `stepMs` if that is more.
   */
  readonly maxDeltaMs?: number | undefined;
}

/** The loop that `createLoop` returns. Once it is disposed, `frame` does nothing. */
export interface Loop extends LoopHandle {
  /**
   * Emits this frame's ticks, and flushes the queue after each. An error that the bus throws is
   * reported as uncaught, so that the caller's loop goes on.
   *
   * @param deltaMs - The time since the last frame, in milliseconds. A negative time counts as 0,
   * because the first time of `requestAnimationFrame` is often earlier than `performance.now()`.
   * @throws `TypeError` if `deltaMs` is not a finite number.
   */
  readonly frame: (deltaMs: number) => void;
}

const RULES: OptionRules = {
  ...TICKER_RULES,
  maxDeltaMs: ['a number above 0', (value: number) => typeof value === 'number' && value > 0],
};

/**
 * Creates a loop for three.js or for your own `requestAnimationFrame`. Each call of the loop's
 * `frame` does what `connectTicker` does on each frame of Pixi.
 *
 * @param bus - The bus to emit `Tick` on.
 * @param options - `stepMs` for a fixed step, and the limits on one frame. A `profiler` measures
 * each call of `frame` as one frame.
 * @returns The loop.
 * @throws `TypeError` if `bus` is not a bus, or an option is wrong.
 * @example
 * const loop = createLoop(bus, { stepMs: 1000 / 60 });
 * renderer.setAnimationLoop(() => {
 *   loop.frame(timer.update().getDelta() * 1000);
 *   renderer.render(scene, camera);
 * });
 */
export function createLoop(bus: Publisher, options: LoopOptions = {}): Loop {
  checkOptions(options, RULES);
  const { stepMs, maxSteps, profiler, maxDeltaMs = Math.max(100, stepMs ?? 0) } = options;
  const emitter = new TickEmitter(bus, { stepMs, maxSteps });
  const handle = emitter.createHandle(() => {});
  const isActive = (): boolean => handle.active;

  function frame(deltaMs: number): void {
    assertArgument(Number.isFinite(deltaMs), 'a time in milliseconds: a finite number', deltaMs);
    if (!handle.active) return;
    const measuring = emitter._hasTurn ? profiler : undefined;
    measuring?.beginFrame();
    emitter.frame(Math.min(Math.max(0, deltaMs), maxDeltaMs), isActive);
    measuring?.endFrame();
  }

  return Object.assign(handle, { frame });
}
