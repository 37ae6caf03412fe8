/** The cost of many listeners in one bag, counted as reads of the bus's rows and not timed. */
import { EventBus } from 'knell';
import { expect, test } from 'vitest';
import { stateOf } from '../../engine/core/delivery/bus-state.js';

const COUNT = 5000;

test('listening to one source with 5,000 handlers, and unlistening, costs a constant for each', () => {
  const bus = new EventBus();
  const bag = bus.bag();
  const listeners = new Set<unknown>();
  const source = {
    on: (_name: string, listener: unknown) => listeners.add(listener),
    off: (_name: string, listener: unknown) => listeners.delete(listener),
  };
  const rows = stateOf(bus)._store._rows;
  const read = rows._ref.bind(rows);
  let steps = 0;
  rows._ref = (row, column) => (steps++, read(row, column));

  const handlers = Array.from({ length: COUNT }, () => () => {});
  for (const handler of handlers) bag.listen(source, 'go', handler);
  expect(listeners.size).toBe(COUNT);
  for (const handler of handlers) bag.unlisten(source, 'go', handler);
  expect(listeners.size).toBe(0);
  expect(steps).toBeGreaterThanOrEqual(COUNT);
  expect(steps).toBeLessThan(COUNT * 20);
});
