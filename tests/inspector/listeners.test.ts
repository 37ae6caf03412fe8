import { EventBus, Tick } from 'knell';
import { listeners } from 'knell/inspector';
import { after } from 'knell/time';
import { expect, test } from 'vitest';
import { CriticalHit, Hit, Ping, recorder } from '../support/fixtures.js';
import { inspected, Knight, plain } from './set-up.js';

test('it lists who would receive an event, in delivery order', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const handlers = [0, 1, 2, 3, 4].map(note);
  bus.onAny(handlers[0]!);
  bus.on(Hit, handlers[1]!);
  bus.on(Hit, handlers[2]!, { target: 7 });
  bus.on(CriticalHit, handlers[3]!);
  bus.on(Hit, handlers[4]!, { priority: 1 });
  bus.on(Ping, note('never'));
  const { hearing } = listeners(bus, CriticalHit, 7);
  bus.emit(new CriticalHit(7));
  expect(hearing.map(({ handler }) => handlers.indexOf(handler as never))).toEqual(log);
  expect(hearing.map(({ event }) => event)).toEqual(['Hit', 'CriticalHit', 'Hit', 'Hit', '(any)']);
});

test('it gives the options of each, and the bag that paused it', () => {
  const { bus, level, knight } = inspected();
  knight.mind.onSelf(Hit, knight.onHit, { once: true, priority: 2, filter: () => true });
  level.disable();
  const { hearing, paused, elsewhere } = listeners(bus, Hit, knight);
  expect([hearing, elsewhere]).toEqual([[], []]);
  expect(paused).toEqual([
    {
      name: expect.stringMatching(/^Knight#\d+\.onHit$/),
      event: 'Hit',
      handler: knight.onHit,
      owner: knight,
      target: knight,
      priority: 2,
      once: true,
      filtered: true,
      pausedBy: expect.stringMatching(/^Level#\d+$/),
    },
  ]);
  knight.mind.disable();
  expect(plain(listeners(bus, Hit, knight).paused[0]!.pausedBy)).toBe('Knight.mind');
});

test('subscriptions with another target are listed separately', () => {
  const { bus, knight } = inspected();
  const other = new Knight(bus);
  for (const each of [knight, other]) each.mind.onSelf(Hit, each.onHit);
  expect(listeners(bus, Hit, knight).elsewhere.map(({ owner }) => owner)).toEqual([other]);
  expect(listeners(bus, Hit).elsewhere).toHaveLength(2);
});

test("timers and their clock's own subscriptions are no listeners", () => {
  const { bus, knight } = inspected();
  after(knight, 10, knight.onHit);
  expect(listeners(bus, Tick)).toEqual({ hearing: [], paused: [], elsewhere: [] });
});

test('bad arguments are refused', () => {
  expect(() => listeners({} as never, Hit)).toThrow('an EventBus');
  expect(() => listeners(new EventBus(), 'Hit' as never)).toThrow('an event class');
});

test('the target that it gives is the object, also for the owner of a weak bag', () => {
  const bus = new EventBus();
  const owner = {};
  const ref = new WeakRef({});
  bus.bag(owner, { weak: true }).onSelf(Hit, () => {});
  bus.on(Hit, () => {}, { target: ref });
  expect(listeners(bus, Hit, owner).hearing[0]!.target).toBe(owner);
  expect(listeners(bus, Hit, ref).hearing[0]!.target).toBe(ref);
});
