import { EventBus, type EventBusOptions, Tick } from 'knell';
import { recorder } from '../support/fixtures.js';

/** A bus with a bag on it, a log, and a way to emit ticks. */
export function stage(options?: EventBusOptions) {
  const bus = new EventBus(options);
  const tick = (...lengths: number[]) => lengths.forEach((ms) => bus.emit(new Tick(ms)));
  return { bus, bag: bus.bag(), tick, ...recorder() };
}
