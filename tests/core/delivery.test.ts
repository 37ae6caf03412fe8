import { EventBus, GameEvent } from 'knell';
import { describe, expect, test, vi } from 'vitest';
import { Attack, CriticalHit, Hit, LoudPing, Ping, Pong, recorder } from '../support/fixtures.js';

describe('rule 1: delivery is synchronous', () => {
  test('with no listener it does nothing', () => {
    expect(new EventBus().emit(new Ping())).toBe(true);
  });

  test('a nested emit finishes before the outer one goes on', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    bus.on(Ping, () => bus.emit(new Pong()));
    bus.on(Ping, note('outer'));
    bus.on(Pong, note('inner'));
    bus.emit(new Ping());
    expect(log).toEqual(['inner', 'outer']);
  });

  test('a handler on the bus has no this', () => {
    const bus = new EventBus();
    const handler = vi.fn();
    bus.on(Ping, handler);
    bus.emit(new Ping());
    expect(handler.mock.contexts).toEqual([undefined]);
  });
});

describe('rule 2: reach', () => {
  test('an event reaches its class, its bases and onAny, and never a subclass', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    bus.on(LoudPing, note('loud'));
    bus.on(Ping, note('ping'));
    bus.on(Pong, note('pong'));
    bus.onAny(note('any'));
    bus.emit(new LoudPing());
    bus.emit(new Ping());
    expect(log).toEqual(['loud', 'ping', 'any', 'ping', 'any']);
  });

  test.each([{}, 0, '', 'hero', NaN])('a subscription to %o receives only that', (target) => {
    const bus = new EventBus();
    const handler = vi.fn();
    bus.on(Hit, handler, { target });
    bus.on(Hit, handler, { target });
    const hit = new CriticalHit(target);
    for (const event of [new Hit({}), new Hit('0'), hit]) bus.emit(event);
    expect(handler).toHaveBeenCalledExactlyOnceWith(hit);
  });
});

test('an event is routed by the target that it had when it was emitted', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  bus.on(Hit, (hit) => Object.assign(hit, { target: 'b' }), { priority: 1 });
  for (const target of ['a', 'b']) bus.on(Hit, note(target), { target });
  bus.emit(new Hit('a'));
  expect(log).toEqual(['a']);
});

describe('rule 3: order', () => {
  test('priority, then class, then targeted, then age', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    bus.on(CriticalHit, note(9), { priority: -0.5 });
    bus.onAny(note(8));
    bus.on(Hit, note(6));
    bus.on(Hit, note(7));
    bus.on(Hit, note(4), { target: 'hero' });
    bus.on(Hit, note(5), { target: 'hero' });
    bus.on(CriticalHit, note(2), { target: 'hero' });
    bus.on(CriticalHit, note(3));
    bus.onAny(note(1), { priority: 1e9 });
    bus.emit(new CriticalHit('hero'));
    expect(log).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });

  test('age survives the removal of most subscriptions', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const all = Array.from({ length: 1000 }, (_, index) => bus.on(Ping, note(index)));
    all.forEach((each, index) => index % 250 && each.dispose());
    bus.emit(new Ping());
    expect(log).toEqual([0, 250, 500, 750]);
  });
});

describe('rule 4: what has ended or is disabled is never called', () => {
  test('even when a nested emit ends it', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    bus.on(Ping, () => bus.emit(new Pong()));
    const ended = bus.on(Ping, note('ended'));
    const bag = bus.bag().on(Ping, note('disabled'));
    bus.on(Ping, note('last'));
    bus.on(Pong, () => [ended.dispose(), bag.disable()]);
    bus.emit(new Ping());
    expect(log).toEqual(['last']);
  });

  test('when hundreds end under a nested emit of the same class, and more end after it', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    bus.once(Ping, () => {
      all.slice(1, 997).forEach((each) => each.dispose());
      bus.emit(new Ping());
      all[998]!.dispose();
      bus.on(Ping, note('late'));
    });
    const all = Array.from({ length: 1000 }, (_, index) => bus.on(Ping, note(index)));
    bus.emit(new Ping());
    expect(log.splice(0)).toEqual([0, 997, 998, 999, 0, 997, 999]);
    bus.emit(new Ping());
    expect(log).toEqual([0, 997, 999, 'late']);
  });

  test('when its own filter ends it', () => {
    const bus = new EventBus();
    const handler = vi.fn();
    bus.on(Ping, handler, { filter: () => bus.off(Ping, handler) });
    bus.emit(new Ping());
    expect(handler).not.toHaveBeenCalled();
  });

  test('when handler A ends B, A and C run', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    bus.on(Ping, () => [log.push('A'), b.dispose()]);
    const b = bus.on(Ping, note('B'));
    bus.on(Ping, note('C'));
    bus.emit(new Ping());
    expect(log).toEqual(['A', 'C']);
  });
});

describe('rule 5: what is made during an emit', () => {
  test.each([0, -1])('at priority %i misses that event, and gets a nested one', (priority) => {
    const bus = new EventBus();
    const late = vi.fn();
    const nested = new Ping();
    bus.on(Ping, () => {}, { priority });
    bus.once(Ping, () => [bus.on(Ping, late, { priority }), bus.emit(nested)]);
    bus.emit(new Ping());
    expect(late).toHaveBeenCalledOnce();
    expect(late.mock.calls[0]![0]).toBe(nested);
  });

  test('a bag that is disabled and enabled again misses that event', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const bag = bus.bag('hero').on(Hit, note('all')).onSelf(Hit, note('self'));
    bus.once(Hit, () => [bag.disable(), bag.enable()], { priority: 1 });
    bus.emit(new Hit('hero'));
    expect(log).toEqual([]);
    bus.emit(new Hit('hero'));
    expect(log).toEqual(['self', 'all']);
  });

  test('a handler that ends itself and subscribes again gets one call per emit', () => {
    const bus = new EventBus();
    const renew = vi.fn((): unknown => [bus.off(Ping, renew), bus.on(Ping, renew)]);
    bus.on(Ping, renew);
    bus.emit(new Ping());
    bus.emit(new Ping());
    expect(renew).toHaveBeenCalledTimes(2);
  });
});

describe('rule 6: once', () => {
  test('has ended by the time that its handler runs', () => {
    const bus = new EventBus();
    const seen: boolean[] = [];
    const subscription = bus.on(Ping, () => seen.push(subscription.active), { once: true });
    bus.emit(new Ping());
    bus.emit(new Ping());
    expect(seen).toEqual([false]);
  });

  test('is not used up by an event that its filter refuses', () => {
    const bus = new EventBus();
    const amounts: number[] = [];
    bus.once(Hit, (hit) => amounts.push(hit.amount), { filter: (hit) => hit.amount > 1 });
    for (const amount of [1, 2, 3]) bus.emit(new Hit('hero', amount));
    expect(amounts).toEqual([2]);
  });

  test('a once handler that emits its own class is called once in all', () => {
    const bus = new EventBus();
    const echo = vi.fn(() => bus.emit(new Ping()));
    bus.once(Ping, echo);
    bus.emit(new Ping());
    expect(echo).toHaveBeenCalledOnce();
  });
});

describe('rule 7: subscribing twice', () => {
  test('returns the first subscription, and the first options stand', () => {
    const bus = new EventBus();
    const handler = vi.fn();
    expect(bus.on(Ping, handler)).toBe(bus.once(Ping, handler));
    bus.emit(new Ping());
    bus.emit(new Ping());
    expect(handler).toHaveBeenCalledTimes(2);
  });

  test.each([2, 200])('one handler serves %i targets and many bags, once each', (count) => {
    const bus = new EventBus();
    const handler = vi.fn();
    const bags = [bus.bag(), bus.bag()];
    for (const bag of [...bags, ...bags]) {
      bag.on(Ping, handler).on(Hit, handler);
      for (let target = 0; target < count; target++) bag.on(Hit, handler, { target });
    }
    bus.emit(new Hit(1));
    expect(bags.map((bag) => bag.size)).toEqual([count + 2, count + 2]);
    expect(handler).toHaveBeenCalledTimes(4);
  });

  test('one handler subscribed to two classes receives both', () => {
    const bus = new EventBus();
    const heard = vi.fn();
    bus.on(Ping, heard);
    bus.on(Pong, heard);
    bus.emit(new Ping());
    bus.emit(new Pong());
    expect(heard).toHaveBeenCalledTimes(2);
  });
});

describe('rule 8: cancel', () => {
  test('keeps the event from every further handler and filter', () => {
    class Stab extends GameEvent('Stab', Attack) {}
    const bus = new EventBus();
    const { log, note } = recorder();
    bus.on(Stab, note('first'));
    expect(bus.emit(new Stab())).toBe(true);
    bus.on(Stab, (stab) => stab.cancel());
    bus.on(Stab, note('same class'));
    bus.on(Attack, note('base'), { filter: note('filter') });
    bus.onAny(note('any'));
    expect(bus.emit(new Stab())).toBe(false);
    expect(log).toEqual(['first', 'first']);
  });

  test('an event that is canceled before its emit, or by a filter, reaches no handler', () => {
    const bus = new EventBus();
    const handler = vi.fn();
    const early = new Attack();
    early.cancel();
    bus.on(Attack, handler, { filter: (attack) => [attack.cancel()] });
    expect([bus.emit(early), bus.emit(new Attack())]).toEqual([false, false]);
    expect(handler).not.toHaveBeenCalled();
  });

  test('a field named canceled on another class means nothing', () => {
    class Order {
      canceled = true;
    }
    const bus = new EventBus();
    const handler = vi.fn();
    bus.on(Order, handler);
    expect([bus.emit(new Order()), bus.emit(new (class extends Order {})())]).toEqual([true, true]);
    expect(handler).toHaveBeenCalledTimes(2);
  });
});
