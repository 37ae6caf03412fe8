import { Entity } from 'knell';
import { advanceAsync } from 'knell/testing';
import { script, type ScriptScope, sleep, wait, waitFor } from 'knell/time';
import { expect, test, vi } from 'vitest';
import { nextTask, Ping, unhandledIn } from '../support/fixtures.js';
import { stage } from './stage.js';

const never = new Promise<void>(() => {});

test('runs at once with the owner as this, and finishes with true', async () => {
  const { bus, log } = stage();
  const knight = new Entity(bus);
  const handle = script(knight, async function ({ wait }) {
    log.push(this);
    await wait(100);
    log.push('waited');
  });
  expect(log).toEqual([knight]);
  await advanceAsync(bus, 100);
  expect(log).toEqual([knight, 'waited']);
  expect(await handle.finished).toBe(true);
  expect(handle.active).toBe(false);
  expect(bus.listenerCount()).toBe(0);
});

test.each(['host', 'handle', 'clear', 'own bag'])(
  'ending it by its %s runs its finally block, reports nothing, and finishes with false',
  async (how) => {
    const onError = vi.fn();
    const { bag, log } = stage({ onError });
    let scope!: ScriptScope;
    const handle = script(bag, async (given) => {
      scope = given;
      try {
        await given.wait(100);
        log.push('waited');
      } finally {
        log.push('finally');
      }
    });
    if (how === 'clear') bag.clear();
    else ({ host: bag, handle, 'own bag': scope.bag })[how]!.dispose();
    expect(await handle.finished).toBe(false);
    expect(log).toEqual(['finally']);
    expect(scope.bag.disposed).toBe(true);
    expect(onError).not.toHaveBeenCalled();
  },
);

test('its bag ends when it finishes, and its host does not', async () => {
  const { bus, bag, log, note } = stage();
  await script(bag, async ({ bag }) => void bag.on(Ping, note('ping'))).finished;
  bus.emit(new Ping());
  expect(log).toEqual([]);
  expect(bag.disposed).toBe(false);
});

test('a script that was ended while it awaited something else stops at its next wait', async () => {
  const { bus, bag, log } = stage();
  const handle = script(bag, async ({ wait }) => {
    await nextTask();
    log.push('before');
    await wait(0);
    log.push('after');
  });
  handle.dispose();
  await nextTask();
  await advanceAsync(bus, 1);
  expect(log).toEqual(['before']);
});

test('finished resolves although the script awaits a promise that never settles', async () => {
  const { bag } = stage();
  const { finished } = script(bag, async () => await never);
  bag.dispose();
  expect(await finished).toBe(false);
});

test('a script whose last step destroys its own host has run to its end', async () => {
  const { bus, bag } = stage();
  const pop = async () => void (await wait(bag, 1).then(() => bag.dispose()));
  const { finished } = script(bag, async () => await pop());
  await advanceAsync(bus, 1);
  expect(await finished).toBe(true);
});

test('an error goes to onError with the script and its owner', async () => {
  const onError = vi.fn();
  const { bus } = stage({ onError });
  const knight = new Entity(bus);
  const body = async () => Promise.reject('broken');
  expect(await script(knight, body).finished).toBe(false);
  expect(onError).toHaveBeenCalledExactlyOnceWith(
    'broken',
    expect.objectContaining({ handler: body, owner: knight }),
  );
});

test('without onError, an error is an unhandled rejection, even after the end', async () => {
  const { bag } = stage();
  const seen = await unhandledIn(() => {
    script(bag, async () => Promise.reject('alive'));
    script(bag, async () => Promise.reject(undefined)).dispose();
  });
  expect(seen).toEqual(['alive', undefined]);
});

test('an abort from another host is an error while the script is alive', async () => {
  const onError = vi.fn();
  const { bus, bag } = stage({ onError });
  const piece = new Entity(bus);
  const handle = script(bag, async () => await wait(piece, 100));
  piece.destroy();
  expect(await handle.finished).toBe(false);
  expect(onError.mock.calls[0]![0].message).toContain('a wait of Entity');
});

test('an abort from another host is ignored if the script ends with it', async () => {
  const onError = vi.fn();
  const { bag } = stage({ onError });
  const piece = new Entity(bag);
  script(bag, async () => await wait(piece, 100));
  bag.dispose();
  await nextTask();
  expect(onError).not.toHaveBeenCalled();
});

test('a wait in a script may begin during a pause, with no warning', async () => {
  const warn = vi.spyOn(console, 'warn');
  const { bus, bag } = stage();
  bag.disable();
  const handle = script(bag, async ({ wait }) => await wait(10));
  await advanceAsync(bus, 50);
  expect(handle.active).toBe(true);
  bag.enable();
  await advanceAsync(bus, 10);
  expect(handle.active).toBe(false);
  expect(warn).not.toHaveBeenCalled();
});

test('a plain function that returns a promise is an async script', async () => {
  const { bus, bag } = stage();
  const { finished } = script(bag, ({ wait }) => wait(10));
  await advanceAsync(bus, 10);
  expect(await finished).toBe(true);
});

test('a body that gives a generator keeps the defaults of its parameters', () => {
  const { bag, log } = stage();
  function* patrol(steps = 3) {
    log.push(steps);
    yield* sleep(1);
  }
  script(bag, patrol);
  const patrolFurther = (steps?: number) => patrol(steps ?? 4);
  script(bag, patrolFurther);
  expect(log).toEqual([3, 4]);
});

test('a script on a host that has ended does not run', async () => {
  const { bag } = stage();
  const body = vi.fn(async () => {});
  bag.dispose();
  expect(await script(bag, body).finished).toBe(false);
  expect(body).not.toHaveBeenCalled();
});

test('a generator waits for a condition, and resumes inside the tick', () => {
  const { bag, log, tick } = stage();
  let isOpen = false;
  script(bag, function* () {
    yield* waitFor(() => isOpen);
    log.push('open');
  });
  tick(1);
  expect(log).toEqual([]);
  isOpen = true;
  tick(1);
  expect(log).toEqual(['open']);
});

test('waitFor refuses an event class, and names until', () => {
  expect(() => waitFor(Ping as never)).toThrow('wait for one with until');
});

test('a plain function that hides its use of the scope gets an error that names the remedy', () => {
  const run = async ({ wait }: ScriptScope) => await wait(1);
  expect(() => script(stage().bag, (scope) => run(scope))).toThrow('as in async (scope) =>');
});

test('an async function that a compiler has made plain still gets its scope', async () => {
  const run = async ({ bag }: ScriptScope) => void expect(bag.disposed).toBe(false);
  function compiled(this: unknown, _scope: ScriptScope) {
    return run.apply(this, arguments as never);
  }
  expect(await script(stage().bag, compiled).finished).toBe(true);
});

test('a plain function may clear its bag before it gives a generator', () => {
  const { bag } = stage();
  expect(script(bag, () => (bag.clear(), sleep(1))).active).toBe(true);
});

test('finished is false for a script that was ended, however late it is read', async () => {
  const { bag } = stage();
  const handle = script(bag, nextTask);
  bag.dispose();
  await nextTask();
  await nextTask();
  expect(await handle.finished).toBe(false);
});
