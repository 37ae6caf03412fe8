/** A full call stack can stop an operation anywhere. A probe that throws stops it at a known place. */
import { EventBus } from 'knell';
import { expect, test } from 'vitest';
import { viewOf } from '../../engine/core/internal/tools.js';
import { failWith, Ping, recorder, thrownBy } from '../support/fixtures.js';

test('after a disable that was cut short, enable leaves each subscription active once', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const bag = bus.bag().on(Ping, note('paused')).on(Ping, note('missed'));
  const probe = { switched: failWith('cut') };
  viewOf(bus)._attach(probe);
  expect(thrownBy(() => bag.disable())).toBe('cut');
  viewOf(bus)._detach(probe);
  bag.enable();
  bus.emit(new Ping());
  expect([log, bus.listenerCount()]).toEqual([['missed', 'paused'], 2]);
});
