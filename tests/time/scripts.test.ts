import { Entity, eventName, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { all, race, script, sleep, until, type Wait } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { allThrownBy, failWith, Hit, Ping, Pong, thrownBy } from '../support/fixtures.js';
import { isFreed } from '../support/memory.js';
import { stage } from './stage.js';

/** Waits, and notes that it finished or was closed. */
function* noting<Result>(log: unknown[], name: string, wait: Wait<Result>): Wait<Result> {
  try {
    const result = yield* wait;
    log.push(`${name} done`);
    return result;
  } finally {
    log.push(`${name} finally`);
  }
}

function* failing(error: unknown, wait: Wait<unknown> = all([])): Wait {
  yield* wait;
  throw error;
}

test('it runs at once, resumes inside the emit that it waited for, and leaves nothing behind', () => {
  const { bus, tick, log, note } = stage();
  const entity = new Entity(bus);
  const handle = script(entity, function* () {
    log.push(this === entity);
    yield* sleep(10);
    log.push((yield* until(Hit, { target: 1, filter: (hit) => hit.amount > 1 })).amount);
  });
  bus.on(Hit, note('later'), { priority: -1, target: 1 });
  expect([log, handle.active]).toEqual([[true], true]);
  tick(10);
  for (const hit of [new Hit(2, 5), new Hit(1, 1), new Hit(1, 7)]) bus.emit(hit);
  expect([log, handle.active, bus.listenerCount()]).toEqual([
    [true, 'later', 7, 'later'],
    false,
    1,
  ]);
});

test('sleeps count from when the last was due, a wait can be used again, and 0 lasts a tick', () => {
  const { bag, tick, log } = stage();
  const beat = sleep(10);
  script(bag, function* () {
    for (let i = 0; i < 3; i++) log.push(yield* beat);
    for (;;) log.push(yield* sleep(0));
  });
  tick(15, 15);
  expect(log).toHaveLength(3);
  tick(1000, 0);
  expect(log).toHaveLength(5);
});

test('it pauses with its bag, and misses what is emitted meanwhile', () => {
  const { bus, bag, tick, log } = stage();
  script(bag, () => all([noting(log, 'sleep', sleep(10)), noting(log, 'until', until(Ping))]));
  bag.disable();
  tick(100);
  bus.emit(new Ping());
  bag.enable();
  tick(9);
  expect(log).toEqual([]);
  tick(1);
  expect(log).toEqual(['sleep done', 'sleep finally']);
});

describe('ending it', () => {
  test.each(['dispose', 'clear', 'bus.clear', 'handle'] as const)(
    'by %s runs finally, and it never resumes',
    (how) => {
      const { bus, bag, tick, log } = stage();
      const handle = script(bag, () =>
        noting(log, 'outer', all([noting(log, 'a', sleep(1)), noting(log, 'b', until(Ping))])),
      );
      if (how === 'handle') handle.dispose();
      else if (how === 'bus.clear') bus.clear();
      else bag[how]();
      expect([bus.listenerCount(), handle.active]).toEqual([0, false]);
      tick(5);
      bus.emit(new Ping());
      expect(log).toEqual(['a finally', 'b finally', 'outer finally']);
    },
  );

  test("finally runs before the bag's cleanups, and cannot wait", () => {
    const { bag, log, note } = stage();
    function* stubborn(): Wait {
      try {
        yield* sleep(1);
      } finally {
        log.push('inner');
        yield* sleep(1);
        log.push('never');
      }
    }
    script(bag, () => noting(log, 'outer', stubborn()));
    bag.add(note('cleanup')).dispose();
    expect(log).toEqual(['inner', 'outer finally', 'cleanup']);
  });

  test('a finally that yields something other than a wait is cut short too', () => {
    const { bag, log } = stage();
    function* confused(): Wait {
      try {
        yield* sleep(1);
      } finally {
        yield 5 as never;
        log.push('never');
      }
    }
    script(bag, () => noting(log, 'outer', confused())).dispose();
    expect(log).toEqual(['outer finally']);
  });

  test('a generator that will not close is abandoned', () => {
    const { bus, bag } = stage();
    function* endless(): Wait {
      try {
        yield* sleep(1);
      } finally {
        yield* endless();
      }
    }
    script(bag, endless).dispose();
    expect(bus.listenerCount()).toBe(0);
  });

  test('from inside itself takes effect at its next wait', () => {
    const { bus, bag, tick, log } = stage();
    script(bag, function* () {
      yield* sleep(1);
      bag.dispose();
      log.push('goes on');
      yield* noting(log, 'next', sleep(1));
    });
    tick(5, 5);
    expect([log, bus.listenerCount()]).toEqual([['goes on', 'next finally'], 0]);
  });

  test('the finally of one branch cannot wake another', () => {
    const { bus, bag, log } = stage();
    function* emitting(): Wait {
      try {
        yield* sleep(1);
      } finally {
        bus.emit(new Pong());
      }
    }
    script(bag, () => all([emitting(), noting(log, 'arm', until(Pong))])).dispose();
    expect(log).toEqual(['arm finally']);
  });

  test('on a disposed bag it never begins', () => {
    const { bag } = stage();
    const body = vi.fn(() => sleep(1));
    expect(script(bag, () => (bag.dispose(), sleep(1))).active).toBe(false);
    expect([script(bag, body).active, body.mock.calls]).toEqual([false, []]);
  });

  test('frees its owner, though its handle is kept', async () => {
    const { bus } = stage();
    const kept: unknown[] = [];
    const make = () => {
      const entity = new Entity(bus);
      kept.push(script(entity, () => race([sleep(5), until(Hit, { target: entity })])));
      entity.destroy();
      return entity;
    };
    expect([await isFreed(make), kept.length]).toEqual([true, 1]);
  });
});

describe("when until's target is gone", () => {
  test('an AbortError is thrown at the yield*, which names the event', () => {
    const { bus, bag, log } = stage();
    const boss = new Entity(bus);
    script(bag, function* () {
      for (let i = 0; i < 2; i++) {
        try {
          yield* until(Hit, { target: boss });
        } catch (error) {
          log.push(String(error));
        }
      }
    });
    boss.destroy();
    expect(log).toEqual(
      Array(2).fill(
        'AbortError: Knell ended this wait for Hit: its target was destroyed or dropped.',
      ),
    );
  });

  test('uncaught, it ends the script quietly, and not before the bag listens again', () => {
    const { bus, bag, log } = stage();
    const handle = script(bag, () =>
      noting(log, 'wait', race([until(Hit, { target: 1 }), until(Hit, { target: 1 })])),
    );
    bag.disable();
    bus.dropTarget(1);
    expect([log, handle.active]).toEqual([[], true]);
    bag.enable();
    expect([log, handle.active, bus.listenerCount()]).toEqual([['wait finally'], false, 0]);
  });

  test('a race that catches it is not thrown at again by its other branch', () => {
    const { bus, bag, log } = stage();
    script(bag, function* () {
      try {
        yield* race([until(Hit, { target: 1 }), until(Hit, { target: 1 })]);
      } catch {
        yield* noting(log, 'then', until(Ping));
      }
    });
    bus.dropTarget(1);
    bus.emit(new Ping());
    expect(log).toEqual(['then done', 'then finally']);
  });
});

describe('all and race', () => {
  test('all gives the results in order, and of no waits at once', () => {
    const { bus, bag, tick, log } = stage();
    script(bag, function* () {
      log.push(yield* all([]), yield* all([until(Pong), sleep(5), until(Ping), until(Ping)]));
    });
    bus.emit(new Ping());
    tick(5);
    bus.emit(new Pong());
    expect(log).toEqual([[], [expect.any(Pong), undefined, expect.any(Ping), expect.any(Ping)]]);
  });

  test('race gives the first result, once the losers are closed', () => {
    const { bus, bag, log } = stage();
    script(bag, function* () {
      log.push(
        yield* race([noting(log, 'slow', sleep(5)), until(Ping), noting(log, 'tied', until(Ping))]),
      );
    });
    bus.emit(new Ping());
    expect([log, bus.listenerCount()]).toEqual([
      ['slow finally', 'tied finally', expect.any(Ping)],
      0,
    ]);
  });

  test('a branch that is over at once keeps the later ones from beginning', () => {
    const { bag, log } = stage();
    script(bag, () =>
      race([noting(log, 'early', sleep(1)), all([]), noting(log, 'late', sleep(1))]),
    );
    expect(log).toEqual(['early finally']);
  });

  test('a branch that makes another win is closed at its next wait', () => {
    const { bus, bag, tick, log } = stage();
    function* pinging(): Wait {
      yield* sleep(1);
      bus.emit(new Ping());
      yield* noting(log, 'loser', sleep(1));
    }
    script(bag, () => noting(log, 'race', race([pinging(), until(Ping)])));
    tick(5);
    expect([log, bus.listenerCount()]).toEqual([['race done', 'race finally', 'loser finally'], 0]);
  });

  test.each([false, true])(
    "a loser that another's finally lets finish changes no result (it throws: %s)",
    (throws) => {
      const onError = vi.fn();
      const { bus, bag, tick, log } = stage({ onError });
      function* ponging(): Wait {
        try {
          yield* sleep(9);
        } finally {
          bus.emit(new Pong());
        }
      }
      script(bag, function* () {
        log.push(
          yield* race([ponging(), throws ? failing('late', until(Pong)) : until(Pong), sleep(1)]),
        );
      });
      tick(1);
      expect([log, onError.mock.calls.length]).toEqual([[undefined], Number(throws)]);
    },
  );

  test('an error in one branch closes the rest, and is thrown at the yield*', () => {
    const { bag, tick, log } = stage();
    script(bag, function* () {
      try {
        yield* all([failing('oops', sleep(1)), noting(log, 'other', sleep(5))]);
      } catch (error) {
        log.push(error);
      }
    });
    tick(10);
    expect(log).toEqual(['other finally', 'oops']);
  });
});

describe('errors follow rule 9', () => {
  test('without onError, whatever ran it throws', () => {
    const { bus, bag, tick } = stage();
    expect(thrownBy(() => script(bag, () => failing('at once')))).toBe('at once');
    script(bag, () => failing('slept', sleep(1)));
    script(bag, () => failing('ticked', until(Tick)));
    expect([allThrownBy(() => tick(1)), bus.listenerCount()]).toEqual([['ticked', 'slept'], 0]);
  });

  test('onError gets each once, with its event, the script and the owner', () => {
    const onError = vi.fn();
    const { bus, tick } = stage({ onError });
    const bag = bus.bag('owner');
    function* closing(): Wait {
      try {
        yield* sleep(5);
      } finally {
        failWith('closing')();
      }
    }
    function* quitting(): Wait {
      yield* until(Pong);
      bag.dispose();
      throw 'quitting';
    }
    const bodies = [
      () => failing('at once'),
      () => failing('slept', sleep(1)),
      () => failing('heard', until(Ping)),
      closing,
      quitting,
    ];
    for (const body of bodies) script(bag, body);
    tick(1);
    bus.emit(new Ping());
    bus.emit(new Pong());
    expect(
      onError.mock.calls.map(([error, { event, handler, owner }]) => [
        error,
        eventName(event.constructor),
        bodies.indexOf(handler),
        owner,
      ]),
    ).toEqual([
      ['at once', '(no event)', 0, 'owner'],
      ['slept', 'Tick', 1, 'owner'],
      ['heard', 'Ping', 2, 'owner'],
      ['closing', '(no event)', 3, 'owner'],
      ['quitting', 'Pong', 4, 'owner'],
    ]);
  });
});

test('a runaway through scripts is stopped and named, and the bus works afterwards', () => {
  const { bus, bag, log, note } = stage({ maxDepth: 5 });
  function* echo(): Wait {
    yield* until(Ping);
    script(bag, echo);
    bus.emit(new Ping());
  }
  script(bag, echo);
  bus.on(Pong, note('pong'));
  expect(() => bus.emit(new Ping())).toThrow('nested 5 deep (maxDepth is 5): Ping.');
  bus.emit(new Pong());
  expect(log).toEqual(['pong']);
});

test("an observer's error is thrown by the emit, and not at a script's next wait", () => {
  const { bus, bag } = stage();
  bus.whileObserved(Ping, () => failWith('stop'));
  const handle = script(bag, function* () {
    yield* until(Ping);
    yield* until(Pong);
  });
  expect([thrownBy(() => bus.emit(new Ping())), handle.active]).toEqual(['stop', true]);
});

describe('a mistake gets a clear error, and leaves nothing on the bus', () => {
  const ran = vi.fn();
  test.each<[string, unknown]>([
    [
      'an async function or a generator function',
      async function* () {
        yield ran();
      },
    ],
    ['to give a generator', () => {}],
    ['a generator function, written "function*"', failing('called already')],
    [
      '"yield*", with its star',
      function* () {
        yield sleep(1);
      },
    ],
    [
      '"yield*", with its star',
      function* () {
        yield;
      },
    ],
    ['a finite number of 0 or more, but got -1', () => sleep(-1)],
    ['an event class', () => until('Ping' as never)],
    ['an option (target, filter, priority, replay)', () => until(Ping, { once: true } as never)],
    ['an array of waits', () => all(sleep(1) as never)],
    ['a wait, or a generator that has been called', () => all([failing as never])],
    ['at least one wait to race', () => race([])],
    [
      '100000 waits in a row that were over at once',
      function* () {
        for (;;) yield* all([]);
      },
    ],
  ])('%s', (message, body) => {
    const { bus, bag } = stage();
    expect(() => script(bag, body as never)).toThrow(message);
    expect([bus.listenerCount(), ran.mock.calls]).toEqual([0, []]);
  });
});

test('the profiler names it by its owner and function', () => {
  class Level extends Entity {
    *intro(): Wait {
      yield* sleep(1);
      yield* until(Ping);
    }
  }
  const { bus, tick } = stage();
  const profiler = new Profiler(bus);
  const level = new Level(bus);
  script(level, level.intro);
  tick(1);
  bus.emit(new Ping());
  const rows = profiler.endFrame().handlers.map(({ name, event }) => `${name} ${event}`);
  expect(rows.sort()).toEqual(['Level.intro Ping', 'Level.intro Tick']);
});

test('of two branches whose targets were dropped during a pause, the second is only closed', () => {
  const { bus, bag, log } = stage();
  script(bag, function* () {
    try {
      yield* race([1, 2].map((target) => noting(log, `arm ${target}`, until(Hit, { target }))));
    } catch (error) {
      log.push((error as Error).name);
    }
    yield* sleep(1);
    log.push('too soon');
  });
  bag.disable();
  bus.dropTarget(1);
  bus.dropTarget(2);
  bag.enable();
  expect(log).toEqual(['arm 1 finally', 'arm 2 finally', 'AbortError']);
});

test('a branch does not begin if an earlier one has ended the script', () => {
  const { bag, log } = stage();
  function* quit(): Wait {
    bag.dispose();
    yield* sleep(1);
  }
  script(bag, function* () {
    yield* all([quit(), noting(log, 'second', all([]))]);
    log.push('went on');
  });
  expect(log).toEqual([]);
});
