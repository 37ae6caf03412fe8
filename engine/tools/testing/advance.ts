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

/** Less than this is rounding, and gets no tick of its own. It is under the grain of game time. */
const TOLERANCE_MS = 5e-8;

/**
 * Emits `Tick` and flushes the queue, step by step, for this much game time. What is left over after
 * the whole steps makes one shorter tick, and 0 makes one tick of 0.
 *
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
