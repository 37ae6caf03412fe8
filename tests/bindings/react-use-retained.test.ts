// @vitest-environment happy-dom
import { EventBus } from 'knell';
import { listeners } from 'knell/inspector';
import { useRetained } from 'knell/react';
import { createElement, useLayoutEffect } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { expect, test, vi } from 'vitest';
import { Attack, CriticalHit, Hit, Ping } from '../support/fixtures.js';
import { mount, settled } from '../support/react.js';

interface Props {
  bus: EventBus;
  target?: string;
}

const LastHit = ({ bus, target }: Props) => String(useRetained(bus, Hit, target)?.amount ?? 'none');

function busWith(...events: object[]): EventBus {
  const bus = new EventBus();
  for (const event of events) bus.retain(event);
  return bus;
}

test('it is right on the first render, and follows what is retained but not what is only emitted', () => {
  const bus = busWith(new Hit('a', 1));
  const shown = new Set<string>();
  mount(() => void shown.add(LastHit({ bus })));
  settled(() => bus.retain(new CriticalHit('b', 2)));
  settled(() => bus.emit(new Hit('a', 3)));
  expect([...shown]).toEqual(['1', '2']);
});

test.each<[string, (bus: EventBus) => void, string]>([
  ['release', (bus) => bus.release(Hit), 'none none'],
  ['the release of a subclass', (bus) => bus.release(CriticalHit), '1 none'],
  ['dropTarget', (bus) => bus.dropTarget('b'), '1 none'],
  ['the end of a life', (bus) => bus.bag('b', { lifetime: true }).dispose(), '1 none'],
  ['clear', (bus) => bus.clear(), 'none none'],
])('it is right after %s, and after the next retain', (_, forget, left) => {
  const bus = busWith(new Hit('a', 1), new CriticalHit('b', 2));
  const views = [mount(LastHit, { bus }), mount(LastHit, { bus, target: 'b' })];
  const text = () => views.map((view) => view.text()).join(' ');
  settled(() => forget(bus));
  expect(text()).toBe(left);
  settled(() => bus.retain(new Hit('b', 3)));
  expect(text()).toBe('3 3');
});

test('it goes on showing the earlier event when a retained one is canceled', () => {
  const [bus, first] = [new EventBus(), new Attack()];
  bus.retain(first);
  bus.on(Attack, (event) => event.cancel(), { priority: 1 });
  const { text } = mount(() => String(useRetained(bus, Attack) === first));
  settled(() => bus.retain(new Attack()));
  expect(text()).toBe('true');
});

test('it follows a change of target or bus', () => {
  const bus = busWith(new Hit('a', 1), new Hit('b', 2));
  const { render, text } = mount<Props>(LastHit, { bus, target: 'a' });
  render({ bus, target: 'b' });
  expect(text()).toBe('2');
  const other = new EventBus();
  render({ bus: other, target: 'b' });
  settled(() => other.retain(new Hit('b', 3)));
  expect([text(), bus.listenerCount()]).toEqual(['3', 0]);
});

test('it does not miss what is retained between its render and its effect', () => {
  const bus = new EventBus();
  const hits = [new Hit('a', 7)];
  const Child = () =>
    void useLayoutEffect(() => hits.splice(0).forEach((hit) => bus.retain(hit)), []);
  expect(mount(() => createElement('p', null, LastHit({ bus }), createElement(Child))).text()).toBe(
    '7',
  );
});

test('other events cause no render, and one of two components can leave', () => {
  const [bus, rendered] = [new EventBus(), vi.fn(LastHit)];
  const { text } = mount(rendered, { bus, target: 'a' });
  mount(LastHit, { bus, target: 'a' }).unmount();
  rendered.mockClear();
  settled(() => [bus.retain(new Hit('b')), bus.retain(new Ping())]);
  expect(rendered).not.toHaveBeenCalled();
  settled(() => bus.retain(new Hit('a', 4)));
  expect(text()).toBe('4');
});

test('it counts as a listener, so a whileObserved can feed it', () => {
  const bus = new EventBus();
  bus.whileObserved(Hit, () => {
    bus.retain(new Hit('a', 5));
    return () => bus.release(Hit);
  });
  const { text, unmount } = mount(LastHit, { bus });
  expect(text()).toBe('5');
  unmount();
  expect(bus.retained(Hit)).toBeUndefined();
});

test("it hydrates a server's markup", () => {
  const [bus, onRecoverableError] = [busWith(new Hit('a', 1)), vi.fn()];
  const element = Object.assign(document.createElement('p'), { innerHTML: '1' });
  settled(() => hydrateRoot(element, createElement(LastHit, { bus }), { onRecoverableError }));
  settled(() => bus.retain(new Hit('a', 2)));
  expect([element.textContent, onRecoverableError.mock.calls]).toEqual(['2', []]);
});

test('the tools show it by its name', () => {
  const bus = new EventBus();
  mount(LastHit, { bus });
  expect(listeners(bus, Hit).hearing.map(({ name }) => name)).toEqual(['useRetained']);
});

test('bad arguments are refused', () => {
  expect(() => mount(() => void useRetained({} as never, Hit))).toThrow('an EventBus');
  expect(() => mount(() => void useRetained(new EventBus(), undefined as never))).toThrow(
    'an event class',
  );
});
