import {
  assertArgument,
  checkOptions,
  isFunction,
  type OptionRules,
} from '../../core/internal/checks.js';
import { type Publisher, Tick } from '../../index.js';

/** The options of `advance`. */
export interface AdvanceOptions {
  /** The `deltaMs` of each tick. The default is `1000 / 60`. */
  readonly stepMs?: number | undefined;
}

const RULES: OptionRules = {
  stepMs: ['a finite number above 0', (value: number) => Number.isFinite(value) && value > 0],
};

/**
 * A remainder smaller than this is a rounding error, and does not get its own tick. The value is
 * below the precision of game time.
 */
const TOLERANCE_MS = 5e-8;

/**
 * Advances game time. Each step emits a `Tick` and then flushes the queue. If time remains after
 * the last whole step, one shorter tick follows. Each bag applies its own time scale to the ticks.
 * An owned tween does not move, because its own library drives it.
 *
 * @param bus - The bus to advance.
 * @param ms - How many milliseconds to advance. If it is 0, one tick of 0 ms is emitted.
 * @param options - The length of a step.
 * @throws `TypeError` if `bus` is not a bus, `ms` is negative or not finite, or an option is
 *   unknown or invalid.
 * @throws Any error that `emit` or `flush` throws. The remaining steps do not run.
 * @example
 * after(bomb, 2000, bomb.explode);
 * advance(bus, 2000);
 */
export function advance(bus: Publisher, ms: number, options: AdvanceOptions = {}): void {
  assertArgument(isFunction(bus?.flush), 'an EventBus', bus);
  assertArgument(Number.isFinite(ms) && ms >= 0, 'milliseconds: a finite number of 0 or more', ms);
  checkOptions(options, RULES);
  const { stepMs = 1000 / 60 } = options;
  const steps = Math.floor((ms + TOLERANCE_MS) / stepMs);
  const remainderMs = ms - steps * stepMs;

  function step(deltaMs: number): void {
    bus.emit(new Tick(deltaMs));
    bus.flush();
  }

  for (let done = 0; done < steps; done++) step(stepMs);
  if (remainderMs > TOLERANCE_MS || steps === 0) step(remainderMs);
}
