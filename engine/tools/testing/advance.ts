import {
  assertArgument,
  checkOptions,
  isFunction,
  OPTION,
  type OptionRules,
} from '../../core/internal/checks.js';
import { type Publisher, Tick } from '../../index.js';

/** The options of `advance` and `advanceAsync`. */
export interface AdvanceOptions {
  /** The `deltaMs` of each tick. The default is `1000 / 60`. */
  readonly stepMs?: number | undefined;
  /** Called before each tick, with its `deltaMs`. Use it to move the tweens of another library. */
  readonly onStep?: ((deltaMs: number) => void) | undefined;
}

const RULES: OptionRules = {
  stepMs: ['a finite number above 0', (value: number) => Number.isFinite(value) && value > 0],
  onStep: OPTION._function,
};

/**
 * A remainder smaller than this is a rounding error, and does not get its own tick. The value is
 * below the precision of game time.
 */
const TOLERANCE_MS = 5e-8;

/**
 * Advances game time. Each step emits a `Tick` and then flushes the queue. If time remains after
 * the last whole step, one shorter tick follows. Each bag applies its own time scale to the ticks.
 * A tween moves only if `onStep` moves it, because its own library drives it.
 *
 * @param bus - The bus to advance.
 * @param ms - How many milliseconds to advance. If it is 0, one tick of 0 ms is emitted.
 * @param options - The length of a step, and a function to call for each.
 * @throws `TypeError` if `bus` is not a bus, `ms` is negative or not finite, or an option is
 *   unknown or invalid.
 * @throws Any error that `emit` or `flush` throws. The remaining steps do not run.
 * @example
 * after(bomb, 2000, bomb.explode);
 * advance(bus, 2000);
 */
export function advance(bus: Publisher, ms: number, options: AdvanceOptions = {}): void {
  const steps = stepsOf(bus, ms, options);
  while (!steps.next().done);
}

/**
 * Advances game time as `advance` does, and lets promises settle before the first step and after
 * each one. Use it for code that awaits `wait`.
 *
 * @param bus - The bus to advance.
 * @param ms - How many milliseconds to advance. If it is 0, one tick of 0 ms is emitted.
 * @param options - The length of a step, and a function to call for each.
 * @returns A promise that resolves after the last step, or rejects with an error of a step.
 * @throws `TypeError` if an argument or an option is wrong.
 * @example
 * script(door, async ({ wait }) => {
 *   await wait(500);
 *   door.open();
 * });
 * await advanceAsync(bus, 500);
 */
export function advanceAsync(
  bus: Publisher,
  ms: number,
  options: AdvanceOptions = {},
): Promise<void> {
  return runAsync(stepsOf(bus, ms, options));
}

/** A message arrives after every pending microtask, and a test's fake timers do not hold it back. */
async function runAsync(steps: Iterator<void>): Promise<void> {
  const { port1, port2 } = new globalThis.MessageChannel();
  try {
    do {
      await new Promise((resolve) => {
        port1.onmessage = resolve;
        port2.postMessage(0);
      });
    } while (!steps.next().done);
  } finally {
    port1.close();
  }
}

/** Checks the arguments at once. Each `next` of the result then runs one step. */
function stepsOf(bus: Publisher, ms: number, options: AdvanceOptions): Iterator<void> {
  assertArgument(isFunction(bus?.flush), 'an EventBus', bus);
  assertArgument(Number.isFinite(ms) && ms >= 0, 'milliseconds: a finite number of 0 or more', ms);
  checkOptions(options, RULES);
  const { stepMs = 1000 / 60, onStep } = options;
  const count = Math.floor((ms + TOLERANCE_MS) / stepMs);
  const remainderMs = ms - count * stepMs;

  function step(deltaMs: number): void {
    onStep?.(deltaMs);
    bus.emit(new Tick(deltaMs));
    bus.flush();
  }

  return (function* () {
    for (let done = 0; done < count; done++) yield step(stepMs);
    if (remainderMs > TOLERANCE_MS || count === 0) yield step(remainderMs);
  })();
}
