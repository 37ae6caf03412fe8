import { Entity } from 'knell';
import { race, script, sleep, until, type Wait } from 'knell/time';
import { expect, test, vi } from 'vitest';
import { failWith, Hit, nextTask, unhandledIn } from '../support/fixtures.js';
import { stage } from './stage.js';

class Slime extends Entity {
  readonly size = 1;
}

function* nap(): Wait {
  yield* sleep(10);
}

test('finished gives true once the script has run to its end, whenever it is read', async () => {
  const { bag, tick, log } = stage();
  const [early, late] = [script(bag, nap), script(bag, nap)];
  void early.finished.then((result) => log.push(result));
  await nextTask();
  expect(log).toEqual([]);
  tick(10);
  bag.dispose();
  expect([await late.finished, await early.finished, log]).toEqual([true, true, [true]]);
  expect(early.finished).toBe(early.finished);
});

test('it gives true for a script that never waits', async () => {
  const handle = script(stage().bag, function* () {
    yield* [];
  });
  expect(await handle.finished).toBe(true);
});

test('the handle itself is no thenable', async () => {
  const handle = script(stage().bag, nap);
  expect(await Promise.resolve(handle)).toBe(handle);
});

test.each(['handle', 'dispose', 'clear', 'bus.clear'] as const)(
  'it gives false if %s ends the script, after its finally has run',
  async (how) => {
    for (const paused of [false, true]) {
      const { bus, bag, log } = stage();
      const handle = script(bag, function* () {
        try {
          yield* nap();
        } finally {
          log.push('finally');
        }
      });
      const result = handle.finished.then((value) => log.push(value));
      if (paused) bag.disable();
      if (how === 'handle') handle.dispose();
      else if (how === 'bus.clear') bus.clear();
      else bag[how]();
      await result;
      expect(log).toEqual(['finally', false]);
    }
  },
);

test('it gives false on a bag that was already disposed', async () => {
  const { bag } = stage();
  bag.dispose();
  expect(await script(bag, nap).finished).toBe(false);
});

test('it waits through a pause', async () => {
  const { bag, tick, log } = stage();
  bag.disable();
  const { finished } = script(bag, nap);
  void finished.then((result) => log.push(result));
  tick(100);
  await nextTask();
  expect(log).toEqual([]);
  bag.enable();
  tick(10);
  expect(await finished).toBe(true);
});

test('if a script destroys its own host, it gives true only if no wait comes after that', async () => {
  const { bus, tick } = stage();
  const results = [false, true].map(
    (waitsAgain) =>
      script(new Slime(bus), function* () {
        yield* nap();
        this.destroy();
        if (waitsAgain) yield* nap();
      }).finished,
  );
  tick(10);
  expect(await Promise.all(results)).toEqual([true, false]);
});

test('it gives false if a branch destroys the host', async () => {
  const { bag, tick } = stage();
  function* branch(): Wait {
    yield* nap();
    bag.dispose();
  }
  const { finished } = script(bag, function* () {
    yield* race([branch()]);
  });
  tick(10);
  expect(await finished).toBe(false);
});

test('it gives false if the target of an until is dropped', async () => {
  const { bus, bag } = stage();
  const { finished } = script(bag, function* () {
    yield* until(Hit, { target: 'boss' });
  });
  bus.dropTarget('boss');
  expect(await finished).toBe(false);
});

test('it gives false and never rejects if the script or its finally throws', async () => {
  const { bag, tick } = stage();
  function* failing(): Wait {
    try {
      yield* nap();
    } finally {
      failWith('oops')();
    }
  }
  const handles = [script(bag, failing), script(bag, failing)];
  const results = handles.map((handle) => handle.finished);
  const unhandled = await unhandledIn(() => {
    expect(() => handles[0]!.dispose()).toThrow('oops');
    expect(() => tick(10)).toThrow('oops');
  });
  expect([await Promise.all(results), unhandled]).toEqual([[false, false], []]);
});

test('it gives false if the script throws before its first wait, and onError takes that', async () => {
  const onError = vi.fn();
  const handle = script(stage({ onError }).bag, function* () {
    failWith('oops')();
    yield* nap();
  });
  expect([await handle.finished, onError.mock.calls[0]![0]]).toEqual([false, 'oops']);
});

test('a script that renews its own bag is replaced by the next one', async () => {
  const { bag, tick } = stage();
  let next!: Promise<boolean>;
  const { finished } = script(bag.renew('state'), function* () {
    yield* nap();
    next = script(bag.renew('state'), nap).finished;
    yield* nap();
  });
  tick(10, 10);
  expect([await finished, await next]).toEqual([false, true]);
});
