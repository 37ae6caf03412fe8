// @vitest-environment happy-dom
import { EventBus, type SubscribeOptions } from 'knell';
import { useEvent } from 'knell/react';
import {
  Activity,
  createElement,
  lazy,
  type ReactNode,
  Suspense,
  useEffect,
  useLayoutEffect,
  useState,
} from 'react';
import { expect, test, vi } from 'vitest';
import { Attack, failWith, Hit, nextTask, Ping, Pong, recorder } from '../support/fixtures.js';
import { mount, settled } from '../support/react.js';

interface Props {
  bus: EventBus;
  options?: SubscribeOptions<Hit>;
  children?: ReactNode;
}

/** Shows the amount of each hit that it has heard. */
function Hits({ bus, options, children }: Props) {
  const [amounts, setAmounts] = useState('');
  useEvent(bus, Hit, ({ amount }) => setAmounts((before) => before + amount), options);
  return createElement('p', null, amounts, children);
}

const hit = (bus: EventBus, amount: number, target = 'a') =>
  settled(() => bus.emit(new Hit(target, amount)));

test('under StrictMode it hears each event once with no bag to keep, and nothing once unmounted', () => {
  const bus = new EventBus();
  const { text, unmount } = mount(Hits, { bus });
  hit(bus, 1);
  hit(bus, 2);
  expect([text(), bus.listenerCount()]).toEqual(['12', 1]);
  unmount();
  expect(bus.listenerCount()).toBe(0);
});

test('it calls the latest handler and filter, and keeps its place in the order', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const { render } = mount(
    ({ least }: { least: number }) => {
      useEvent(bus, Hit, note(least), { filter: ({ amount }) => amount >= least });
      return null;
    },
    { least: 1 },
  );
  bus.on(Hit, note('later'));
  render({ least: 5 });
  hit(bus, 3);
  hit(bus, 5);
  expect(log).toEqual(['later', 5, 'later']);
});

test('it follows a change of target or bus', () => {
  const [bus, other] = [new EventBus(), new EventBus()];
  const { render, text } = mount<Props>(Hits, { bus, options: { target: 'a' } });
  render({ bus, options: { target: 'b' } });
  hit(bus, 1, 'a');
  hit(bus, 2, 'b');
  render({ bus: other, options: { target: 'b' } });
  hit(other, 3, 'b');
  expect([text(), bus.listenerCount()]).toEqual(['23', 0]);
});

test('it follows a change of class or priority, and can cancel', () => {
  const [bus, rival] = [new EventBus(), vi.fn()];
  bus.on(Attack, rival);
  const { render } = mount(
    ({ type, priority }: { type: typeof Attack; priority: number }) => {
      useEvent(bus, type, (event) => event.cancel(), { priority });
      return null;
    },
    { type: class extends Attack {}, priority: 0 },
  );
  expect(bus.emit(new Attack())).toBe(true);
  render({ type: Attack, priority: 0 });
  expect([bus.emit(new Attack()), rival.mock.calls.length]).toEqual([false, 2]);
  render({ type: Attack, priority: 1 });
  expect([bus.emit(new Attack()), rival.mock.calls.length]).toEqual([false, 2]);
});

/** Emits one hit as it mounts, although StrictMode runs its effect twice. */
function emitterIn(useSomeEffect: typeof useEffect, bus: EventBus) {
  const hits = [new Hit('a', 7)];
  return createElement(() => {
    useSomeEffect(() => hits.splice(0).forEach((event) => bus.emit(event)), []);
    return null;
  });
}

test.each([
  ['an effect', useEffect],
  ['a layout effect', useLayoutEffect],
])('it does not miss what a child emits in %s as they mount', (_, useSomeEffect) => {
  const bus = new EventBus();
  expect(mount(Hits, { bus, children: emitterIn(useSomeEffect, bus) }).text()).toBe('7');
});

test.each([
  ['an effect', useEffect],
  ['a layout effect', useLayoutEffect],
])(
  'it misses no step when StrictMode undoes and redoes %s of a child',
  async (_, useSomeEffect) => {
    const bus = new EventBus();
    function Dialog() {
      useSomeEffect(() => {
        bus.emit(new Hit('a', 1));
        return () => void bus.emit(new Hit('a', 0));
      }, []);
      return null;
    }
    const { text } = mount(Hits, { bus, children: createElement(Dialog) });
    await nextTask();
    hit(bus, 2);
    expect(text()).toBe('1012');
  },
);

test('it hears what its own subscribing makes a whileObserved emit', () => {
  const bus = new EventBus();
  const greetings = [new Hit('a', 1)];
  bus.whileObserved(Hit, () => greetings.splice(0).forEach((event) => bus.emit(event)));
  expect(mount(Hits, { bus }).text()).toBe('1');
});

test('it does not hear what is emitted in the commit that unmounts it', () => {
  const [bus, heard] = [new EventBus(), vi.fn()];
  const Listener = () => void useEvent(bus, Hit, heard);
  const { render } = mount(({ child }: { child: ReactNode }) => child, {
    child: createElement(Listener),
  });
  render({ child: emitterIn(useLayoutEffect, bus) });
  expect(heard).not.toHaveBeenCalled();
});

test.each([
  [{ replay: true }, '123'],
  [{ replay: true, once: true }, '1'],
  [{ once: true }, '3'],
  [{ signal: AbortSignal.abort() }, ''],
])('with %o, StrictMode repeats nothing', (options, heard) => {
  const bus = new EventBus();
  bus.retain(new Hit('a', 1));
  bus.retain(new Hit('b', 2));
  const { render, text } = mount(Hits, { bus, options });
  render({ bus, options: { ...options } });
  hit(bus, 3);
  expect(text()).toBe(heard);
});

test('with replay, an event that is emitted again is heard again', () => {
  const [bus, event] = [new EventBus(), new Hit('a', 1)];
  bus.retain(event);
  const { text } = mount(Hits, { bus, options: { replay: true } });
  settled(() => bus.retain(event));
  expect(text()).toBe('11');
});

test('it goes on hearing behind a Suspense fallback, and ends if it is unmounted there', async () => {
  const [bus, heard] = [new EventBus(), vi.fn()];
  const Never = lazy(() => new Promise<never>(() => {}));
  const Listener = () => void useEvent(bus, Ping, heard);
  const { render, text, unmount } = mount(
    ({ waits }: { waits: boolean }) =>
      createElement(
        Suspense,
        { fallback: 'loading' },
        createElement(Listener),
        waits && createElement(Never),
      ),
    { waits: false },
  );
  render({ waits: true });
  bus.emit(new Ping());
  expect([text(), heard.mock.calls.length]).toEqual(['loading', 1]);
  unmount();
  // React 19.0 cleans up no insertion effect here, so there it takes a microtask.
  await nextTask();
  expect(bus.listenerCount()).toBe(0);
});

test('it does not listen in a hidden Activity', async () => {
  const bus = new EventBus();
  const { render } = mount(
    ({ mode }: { mode: 'hidden' | 'visible' }) =>
      createElement(Activity, { mode, children: createElement(Hits, { bus }) }),
    { mode: 'hidden' },
  );
  const counts = [];
  for (const mode of ['hidden', 'visible', 'hidden'] as const) {
    render({ mode });
    await nextTask();
    counts.push(bus.listenerCount());
  }
  expect(counts).toEqual([0, 1, 0]);
});

test('shown again after an Activity hid it, it is replayed only what it has not heard', async () => {
  const bus = new EventBus();
  bus.retain(new Hit('a', 1));
  const views = [{ replay: true }, { replay: true, once: true }].map((options) =>
    mount(
      ({ mode }: { mode: 'hidden' | 'visible' }) =>
        createElement(Activity, { mode, children: createElement(Hits, { bus, options }) }),
      { mode: 'visible' },
    ),
  );
  for (const { render } of views) render({ mode: 'hidden' });
  await nextTask();
  bus.retain(new Hit('b', 2));
  hit(bus, 3);
  for (const { render } of views) render({ mode: 'visible' });
  expect(views.map(({ text }) => text())).toEqual(['12', '1']);
});

test('StrictMode does not stop and restart a whileObserved', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  bus.whileObserved(Hit, () => {
    log.push('start');
    return note('stop');
  });
  mount(Hits, { bus }).unmount();
  expect(log).toEqual(['start', 'stop']);
});

test("a handler's error or rejection goes to onError, under the handler's name", async () => {
  const errors: unknown[] = [];
  const bus = new EventBus({ onError: (error, { handler }) => errors.push([error, handler.name]) });
  mount(() => {
    useEvent(bus, Ping, failWith('thrown'));
    useEvent(bus, Pong, function onPong() {
      return Promise.reject('rejected');
    });
    return null;
  });
  bus.emit(new Ping());
  bus.emit(new Pong());
  await nextTask();
  expect(errors).toEqual([
    ['thrown', 'useEvent'],
    ['rejected', 'onPong'],
  ]);
});

test('a replay that throws into React leaves no subscription', () => {
  const bus = new EventBus();
  bus.retain(new Ping());
  const Failing = () => void useEvent(bus, Ping, failWith(new Error('oops')), { replay: true });
  expect(() => mount(Failing)).toThrow('oops');
  expect(bus.listenerCount()).toBe(0);
});

test('bad arguments are refused in the render', () => {
  const [bus, handler] = [new EventBus(), () => {}];
  expect(() => useEvent(undefined as never, Ping, handler)).toThrow('an EventBus');
  expect(() => useEvent(bus.bag() as never, Ping, handler)).toThrow('an EventBus');
  expect(() => useEvent(bus, 'ping' as never, handler)).toThrow('an event class');
  expect(() => useEvent(bus, Ping, undefined as never)).toThrow('a handler function');
  expect(() => useEvent(bus, Hit, handler, { target: undefined as never })).toThrow('target to be');
});

test.each([
  ['effect', useEffect, undefined],
  ['effect', useEffect, { replay: true }],
  ['layout effect', useLayoutEffect, undefined],
])(
  'a child gets events after the %s of the level that it replaces has cleared the bus',
  (_, useAnyEffect, options) => {
    const bus = new EventBus();
    function Level() {
      useAnyEffect(() => () => bus.clear(), []);
      return createElement(Hits, { bus, ...(options && { options }) });
    }
    const { render, text } = mount(({ level }) => createElement(Level, { key: level }), {
      level: 1,
    });
    render({ level: 2 });
    hit(bus, 7);
    expect([text(), bus.listenerCount()]).toEqual(['7', 1]);
  },
);
