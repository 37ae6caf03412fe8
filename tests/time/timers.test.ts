import { DispatchDepthError, Entity, EventBus, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { after, every } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { allThrownBy, failWith, nextTask, Ping, recorder, thrownBy } from '../support/fixtures.js';
import { collectNow, isFreed } from '../support/memory.js';
import { stage } from './stage.js';

const idle = () => {};

test('after calls its handler once, with the owner for this and no argument', () => {
  const { bus, tick } = stage();
  const [entity, owner, heard] = [new Entity(bus), {}, vi.fn()];
  const handle = after(entity, 100, heard);
  after(bus.bag(owner), 100, heard);
  tick(16.6);
  expect(handle.remainingMs).toBe(83.4);
  tick(82.4);
  expect([heard.mock.calls, handle.active, handle.remainingMs]).toEqual([[], true, 1]);
  tick(1, 500);
  expect([heard.mock.calls, handle.active, handle.remainingMs]).toEqual([[[], []], false, 0]);
  expect([heard.mock.contexts[0] === entity, heard.mock.contexts[1] === owner]).toEqual([
    true,
    true,
  ]);
});

test("they fire after all of the tick's handlers: soonest first, then oldest first", () => {
  const { bus, bag, tick, log, note } = stage();
  after(bag, 30, note('late'));
  every(bag, 10, note('old'));
  after(bag, 20, note('young'));
  bus.onAny(note('handler'), { priority: -Number.MAX_VALUE });
  tick(30);
  expect(log).toEqual(['handler', 'old', 'old', 'young', 'late', 'old']);
});

describe('time does not drift', () => {
  test.each([60, 30, 144, 90, 7])(
    'at %i ticks a second, a second takes just that many, for two hours',
    (rate) => {
      const { bag, tick } = stage();
      const offBeat: number[] = [];
      let [ticks, firings] = [0, 0];
      const check = () => ++firings && ticks % rate !== 0 && offBeat.push(ticks);
      const chain = () => after(bag, 1000, () => void [check(), chain()]);
      every(bag, 1000, check);
      chain();
      for (ticks = 1; ticks <= rate * 7200; ticks++) tick(1000 / rate);
      expect([offBeat, firings]).toEqual([[], 2 * 7200]);
    },
  );

  test('every carries the remainder of a tick that overshoots', () => {
    const { bag, tick, log, note } = stage();
    every(bag, 100, note('beat'));
    tick(...Array<number>(100).fill(70));
    expect(log).toHaveLength(70);
  });

  test('one made by a timer counts from when that was due, and one made by a handler from the end of the tick', () => {
    const { bus, bag, tick, log, note } = stage();
    const other = after(bag, 100, idle);
    after(bag, 10, () => [log.push(other.remainingMs), after(bag, 10, note('chained'))]);
    bus.once(Tick, () => after(bag, 10, note('handled')));
    tick(50, 9);
    expect(log).toEqual([90, 'chained']);
    tick(1);
    expect(log.at(-1)).toBe('handled');
  });

  test('the first timer, made in a tick, counts from its end too', () => {
    const { bus, bag, tick, log, note } = stage();
    bus.once(Tick, () => after(bag, 10, note('fired')));
    tick(50, 9);
    expect(log).toEqual([]);
    tick(1);
    expect(log).toEqual(['fired']);
  });

  test('timers that are due together fire in the same order, however long the bus has run', () => {
    const orders = Array.from({ length: 50 }, (_, ticksBefore) => {
      const { bag, tick, log, note } = stage();
      after(bag, 1e6, idle);
      tick(...Array<number>(ticksBefore).fill(1000 / 60));
      after(bag, 230, () => after(bag, 270, note('younger')));
      log.push(after(bag, 500, note('older')).remainingMs);
      tick(...Array<number>(30).fill(1000 / 60));
      return log.join();
    });
    expect(new Set(orders)).toEqual(new Set(['500,older,younger']));
  });

  test('a tick of any length leaves the clock as exact as it was', () => {
    const { bus, bag, tick, log, note } = stage();
    every(bag, 1e300, idle);
    bus.once(Tick, () => after(bag, 16, note('fired')));
    tick(1e18, 15);
    expect(log).toEqual([]);
    tick(1);
    expect(log).toEqual(['fired']);
  });
});

describe('nothing can hang a tick', () => {
  test('a wait of 0 lasts until the next tick, whoever makes it', () => {
    const { bus, bag, tick, log, note } = stage();
    const loop = () => after(bag, 0, () => void [log.push('loop'), loop()]);
    loop();
    bus.once(Tick, () => after(bag, 0, note('handler')));
    tick(16);
    expect(log).toEqual(['loop']);
    tick(0);
    expect(log).toEqual(['loop', 'handler', 'loop']);
  });

  test('a long tick catches up 1,000 firings of each timer, and drops the rest', () => {
    const { bag, tick } = stage();
    const [fast, slow] = [vi.fn(), vi.fn()];
    every(bag, 1, fast);
    every(bag, 10, slow);
    tick(5000, 1);
    expect([fast.mock.calls.length, slow.mock.calls.length]).toEqual([1001, 500]);
  });

  test('a chain has one allowance, even if it forks', () => {
    const { bag, tick } = stage();
    const fork = vi.fn((): void => void [after(bag, 1, fork), after(bag, 1, fork)]);
    after(bag, 1, fork);
    tick(1e9);
    expect(fork).toHaveBeenCalledTimes(1000);
  });

  test('a timer that emits ticks has it too', () => {
    const { bag, tick } = stage();
    const beat = vi.fn(() => tick(1));
    every(bag, 1, beat);
    tick(1);
    expect(beat).toHaveBeenCalledTimes(1000);
  });

  test('one that is held back may be ended, paused or resumed in the same tick', () => {
    const { bus, bag, tick, log, note } = stage();
    const [ended, paused, bounced] = [bag.child(), bag.child(), bag.child()];
    bus.once(Tick, () =>
      [ended, paused, bounced].forEach((each, index) => after(each, 0, note(index))),
    );
    after(bag, 5, () =>
      after(bag, 5, () => [ended.dispose(), paused.disable(), bounced.disable(), bounced.enable()]),
    );
    tick(10, 10);
    expect(log).toEqual([2]);
  });
});

describe('it follows its bag', () => {
  test('time stands still while an ancestor is paused, or it is moved under one that is', () => {
    const { bus, bag: scene, tick, log, note } = stage();
    const bag = scene.child();
    const handle = after(bag, 100, note('fired'));
    tick(40);
    scene.disable();
    const late = after(bag, 70, note('late'));
    tick(1000);
    expect([handle.remainingMs, late.remainingMs]).toEqual([60, 70]);
    bag.moveTo(bus);
    tick(59);
    expect(log).toEqual([]);
    tick(1);
    expect(log).toEqual(['fired']);
  });

  test.each(['dispose', 'clear', 'bus.clear', 'handle'] as const)(
    '%s ends it, and leaves nothing on the bus',
    (how) => {
      const { bus, bag, tick, log, note } = stage();
      const handles = [after(bag, 10, note('after')), every(bag, 10, note('every'))];
      expect([bag.size, bus.hasListeners(Tick)]).toEqual([0, true]);
      if (how === 'handle') for (const { dispose } of handles) dispose();
      else if (how === 'bus.clear') bus.clear();
      else bag[how]();
      expect([bus.listenerCount(), handles.map((each) => each.active)]).toEqual([
        0,
        [false, false],
      ]);
      after(bus.bag(), 10, note('next'));
      tick(10);
      expect([log, bus.listenerCount()]).toEqual([['next'], 0]);
    },
  );

  test('one that an earlier timer or handler ends or pauses does not fire in that tick', () => {
    const { bus, bag, tick, log, note } = stage();
    const bags = [bag.child(), bag.child(), bag.child()] as const;
    after(bag, 1, () => [bags[0].dispose(), bags[1].disable()]);
    bus.on(Tick, () => bags[2].dispose());
    for (const each of bags) after(each, 2, note('fired'));
    tick(16);
    expect(log).toEqual([]);
  });

  test('on a disposed bag it does nothing', () => {
    const { bus, bag } = stage();
    bag.dispose();
    const handle = after(bag, 10, idle);
    expect([
      handle.active,
      handle.remainingMs,
      every(bag, 1, idle).active,
      bus.listenerCount(),
    ]).toEqual([false, 0, false, 0]);
  });

  test('an owner is freed once its timers have ended, though their handles are kept', async () => {
    const { bus, bag, tick } = stage();
    const kept = [every(bag, 1, idle)];
    const make = () => {
      const entity = new Entity(bus);
      kept.push(
        after(entity, 1, () => entity.destroy()),
        every(entity, 5, () => entity.disable()),
      );
      tick(1);
      return entity;
    };
    expect([await isFreed(make), kept.length]).toEqual([true, 3]);
  });

  test("a weak bag's timer keeps no owner, and does not fire for one that is gone", async () => {
    const { bus, tick, log, note } = stage();
    every(bus.bag({}, { weak: true }), 1, note('beat'));
    await nextTask();
    collectNow();
    tick(5);
    expect([log, bus.listenerCount()]).toEqual([[], 0]);
  });

  test('it starts what waits for Tick to be observed', () => {
    const { bus, bag, tick, log, note } = stage();
    bus.whileObserved(Tick, () => (log.push('start'), note('stop')));
    after(bag, 1, () => after(bag, 1, note('second')));
    tick(1, 1);
    expect(log).toEqual(['start', 'second', 'stop']);
  });
});

describe('errors', () => {
  test("never stop the other timers, and are thrown with the handlers'", () => {
    const { bus, bag, tick, log, note } = stage();
    bus.on(Tick, failWith('handler'));
    every(bag, 5, failWith('timer'));
    after(bag, 10, note('fired'));
    expect([allThrownBy(() => tick(10)), log]).toEqual([['handler', 'timer', 'timer'], ['fired']]);
  });

  test('go to onError with the tick, the handler and the owner, async ones too', async () => {
    const onError = vi.fn();
    const { bus, tick } = stage({ onError });
    const handlers = [failWith('oops'), async () => failWith('oops')()];
    for (const handler of handlers) after(bus.bag('owner'), 1, handler);
    tick(1);
    await nextTask();
    expect(onError.mock.calls).toEqual(
      handlers.map((handler) => ['oops', { event: new Tick(1), handler, owner: 'owner' }]),
    );
  });

  test('a runaway stops the firing, and the rest fire in the next tick', () => {
    const { bus, bag, tick, log, note } = stage({ maxDepth: 3 });
    bus.on(Ping, () => bus.emit(new Ping()));
    after(bag, 1, () => bus.emit(new Ping()));
    after(bag, 2, note('late'));
    expect([thrownBy(() => tick(5)), [...log]]).toEqual([expect.any(DispatchDepthError), []]);
    tick(0);
    expect(log).toEqual(['late']);
  });

  test.each([-1, NaN, Infinity, '5', undefined])('a time of %o is refused', (ms) => {
    const { bus, bag } = stage();
    expect(() => after(bag, ms as number, idle)).toThrow(
      'a time in milliseconds: a finite number of 0 or more',
    );
    expect(() => every(bag, ms as number, idle)).toThrow(
      'a period in milliseconds: a finite number above 0',
    );
    expect(bus.listenerCount()).toBe(0);
  });

  test('so is a period of 0, a bus for a bag, and a missing handler', () => {
    const { bus, bag } = stage();
    expect(() => every(bag, 0, idle)).toThrow('above 0, but got 0');
    expect(() => after(bus as never, 1, idle)).toThrow(
      'a bag or an Entity, but got an instance of EventBus',
    );
    expect(() => after(bag, 1, undefined as never)).toThrow('a handler function');
  });

  test.each([-1, NaN, Infinity, '5', undefined])(
    'a Tick of %o is refused only while timers wait, and spoils nothing',
    (ms) => {
      const { bus, bag, tick, log, note } = stage();
      tick(ms as number);
      const handle = after(bag, 10, note('fired'));
      bus.once(Tick, note('heard'));
      expect(() => tick(ms as number)).toThrow(
        "a Tick's deltaMs to be a finite number of 0 or more",
      );
      expect(handle.remainingMs).toBe(10);
      tick(10);
      expect(log).toEqual(['heard', 'fired']);
    },
  );
});

test('the profiler names each by its owner and function, and shows no clock', () => {
  class Bomb extends Entity {
    explode() {}
  }
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  const bomb = new Bomb(bus);
  every(bomb, 1, bomb.explode);
  bus.emit(new Tick(3));
  expect(profiler.endFrame().handlers).toMatchObject([
    { name: 'Bomb.explode', event: 'Tick', calls: 3 },
  ]);
});

test('two buses keep their own time', () => {
  const [first, second] = [stage(), stage()];
  const { log, note } = recorder();
  after(first.bag, 10, note('first'));
  after(second.bag, 10, note('second'));
  second.tick(10);
  expect(log).toEqual(['second']);
});

describe('every with a count', () => {
  test('ends just before its last call, also within one long tick', () => {
    const { bus, bag, log, tick } = stage();
    const timer = every(bag, 10, () => void log.push(timer.active), { count: 3 });
    tick(100);
    expect(log).toEqual([true, true, false]);
    expect(bus.listenerCount()).toBe(0);
  });

  test('of Infinity never ends', () => {
    const { bag, tick } = stage();
    const timer = every(bag, 10, () => {}, { count: Infinity });
    tick(100);
    expect(timer.active).toBe(true);
  });

  test.each([{ count: 0 }, { count: 1.5 }, { times: 2 }, 3])(
    'refuses the options %o',
    (options) => {
      expect(() => every(stage().bag, 10, () => {}, options as never)).toThrow(TypeError);
    },
  );
});

test('an argument after the last one is refused, and not ignored', () => {
  const { bag } = stage();
  expect(() => (after as Function)(bag, 1, () => {}, bag)).toThrow('no further argument');
  expect(() => (every as Function)(bag, 1, () => {}, {}, 1)).toThrow('no further argument');
});
