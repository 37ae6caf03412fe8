import { DispatchDepthError, EventBus } from 'knell';
import { expect, test, vi } from 'vitest';
import { allThrownBy, failWith, Hit, Ping, Pong, thrownBy } from '../support/fixtures.js';

test('flush delivers in order across classes, and returns how many', () => {
  const bus = new EventBus();
  const heard: object[] = [];
  const events = [new Hit(1), new Ping(), new Hit(2)];
  bus.onAny((event) => heard.push(event));
  for (const event of events) bus.enqueue(event);
  expect([heard.length, bus.queued]).toEqual([0, 3]);
  expect([bus.flush(), bus.queued, bus.flush()]).toEqual([3, 0, 0]);
  expect(heard).toEqual(events);
});

test('a flush inside a flush returns 0, and queued counts down', () => {
  const bus = new EventBus();
  const seen: number[][] = [];
  bus.on(Ping, () => seen.push([bus.flush(), bus.queued]));
  bus.enqueue(new Ping());
  bus.enqueue(new Ping());
  expect(bus.flush()).toBe(2);
  expect(seen).toEqual([
    [0, 1],
    [0, 0],
  ]);
});

test('errors lose no event, and are thrown at the end', () => {
  const bus = new EventBus();
  const pong = vi.fn();
  bus.on(Ping, failWith('oops'));
  bus.on(Pong, pong);
  for (const event of [new Ping(), new Ping(), new Pong()]) bus.enqueue(event);
  expect(allThrownBy(() => bus.flush())).toEqual(['oops', 'oops']);
  expect(pong).toHaveBeenCalledOnce();
});

test('a runaway loses no other event, whether it is inside the flush or around it', () => {
  const bus = new EventBus({ maxDepth: 2 });
  const pong = vi.fn();
  bus.on(Ping, () => [bus.emit(new Ping()), bus.flush()]);
  bus.on(Pong, pong);
  bus.enqueue(new Ping());
  bus.enqueue(new Pong());
  expect(() => bus.emit(new Ping())).toThrow(DispatchDepthError);
  expect(bus.queued).toBe(2);
  expect(() => bus.flush()).toThrow(DispatchDepthError);
  expect(pong).toHaveBeenCalledOnce();
});

test('a flush at the deepest level is a runaway, and keeps the queue', () => {
  const bus = new EventBus({ maxDepth: 1 });
  bus.on(Ping, () => bus.flush());
  bus.enqueue(new Pong());
  expect(() => bus.emit(new Ping())).toThrow(DispatchDepthError);
  expect(bus.flush()).toBe(1);
});

test('discard keeps what the last level queued from the next, and returns how many', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  bus.enqueue(new Ping());
  bus.enqueue(new Ping());
  expect([bus.discard(), bus.discard()]).toEqual([2, 0]);
  bus.on(Ping, heard);
  expect([bus.flush(), heard.mock.calls]).toEqual([0, []]);
});

test('discard inside a flush drops the rest, and keeps what is queued after it', () => {
  const bus = new EventBus();
  const dropped: number[] = [];
  bus.on(Ping, () => [dropped.push(bus.discard()), bus.enqueue(new Pong())]);
  for (let i = 0; i < 3; i++) bus.enqueue(new Ping());
  expect([bus.flush(), dropped, bus.queued, bus.flush()]).toEqual([1, [2], 1, 1]);
});

test.each([7, NaN, {}])(
  "rule 13: what was queued before %o was dropped misses that target's next holder",
  (target) => {
    const bus = new EventBus();
    const [aimed, all]: [number[], number[]] = [[], []];
    bus.enqueue(new Hit(target, 1));
    bus.enqueue(new Hit('other', 2));
    bus.dropTarget(target);
    bus.enqueue(new Hit(target, 3));
    for (const each of [target, 'other'])
      bus.on(Hit, (hit) => aimed.push(hit.amount), { target: each });
    bus.on(Hit, (hit) => all.push(hit.amount));
    bus.flush();
    expect([aimed, all]).toEqual([
      [2, 3],
      [1, 2, 3],
    ]);
  },
);

test('rule 13 holds for a drop inside a flush, in that flush and the next', () => {
  const bus = new EventBus();
  const heard: number[] = [];
  bus.on(Ping, () => {
    bus.enqueue(new Hit(7, 2));
    bus.dropTarget(7);
    bus.on(Hit, (hit) => heard.push(hit.amount), { target: 7 });
    bus.enqueue(new Hit(7, 3));
  });
  bus.enqueue(new Ping());
  bus.enqueue(new Hit(7, 1));
  expect([bus.flush(), bus.flush(), heard]).toEqual([2, 2, [3]]);
});

test('clear inside a flush drops the rest, and keeps what is queued after it', () => {
  const bus = new EventBus();
  bus.on(Ping, () => [bus.clear(), bus.enqueue(new Pong())]);
  for (let i = 0; i < 3; i++) bus.enqueue(new Ping());
  expect([bus.flush(), bus.queued, bus.flush()]).toEqual([1, 1, 1]);
});

test.each([
  [{ maxQueued: 2 }, 2],
  [{}, 1_000_000],
])('with %o, enqueue refuses event %i + 1 and keeps the queue', (options, limit) => {
  const bus = new EventBus(options);
  const ping = new Ping();
  for (let i = 0; i < limit; i++) bus.enqueue(ping);
  expect(thrownBy(() => bus.enqueue(ping))).toEqual(
    new RangeError(
      `Knell's queue is past maxQueued (${limit}). Call flush() each frame, or raise maxQueued.`,
    ),
  );
  expect(bus.flush()).toBe(limit);
  bus.enqueue(ping);
  expect(bus.flush()).toBe(1);
});

test('an event enqueued while its class is flushed is delivered once, by the next flush', () => {
  const bus = new EventBus();
  const amounts: number[] = [];
  bus.on(Hit, ({ amount }) => amounts.push(amount) === 1 && bus.enqueue(new Hit(0, 2)));
  bus.enqueue(new Hit(0, 1));
  expect([bus.flush(), [...amounts]]).toEqual([1, [1]]);
  expect([bus.flush(), bus.flush(), amounts]).toEqual([1, 0, [1, 2]]);
});
