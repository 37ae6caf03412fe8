import { EventBus } from 'knell';
import { useEvent, useRetained } from 'knell/react';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, test, vi } from 'vitest';
import { Hit } from '../support/fixtures.js';

test('on a server the hooks show what is retained, subscribe to nothing and cause no warning', () => {
  const warned = vi.spyOn(console, 'error');
  const [bus, heard] = [new EventBus(), vi.fn()];
  bus.retain(new Hit('a', 3));
  function Hud() {
    useEvent(bus, Hit, heard, { replay: true });
    return createElement('p', null, useRetained(bus, Hit)?.amount);
  }
  expect(renderToString(createElement(Hud))).toBe('<p>3</p>');
  expect([bus.listenerCount(), heard.mock.calls, warned.mock.calls]).toEqual([0, [], []]);
});
