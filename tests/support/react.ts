import { act, createElement, type ReactNode, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { expect, onTestFinished, vi } from 'vitest';

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });

/** Runs an action, and lets React finish what follows from it. */
export const settled = (action: () => unknown): void => void act(() => void action());

/** Mounts a component under StrictMode. Any warning of React's fails the test. */
export function mount<Props extends object>(
  component: (props: Props) => ReactNode,
  props = {} as Props,
) {
  const warned = vi.spyOn(console, 'error');
  const element = document.createElement('div');
  const root = createRoot(element);
  const render = (next: Props) =>
    settled(() => root.render(createElement(StrictMode, null, createElement(component, next))));
  const unmount = () => settled(() => root.unmount());
  onTestFinished(() => {
    unmount();
    const warnings = warned.mock.calls.splice(0);
    warned.mockRestore();
    expect(warnings).toEqual([]);
  });
  render(props);
  return { render, unmount, text: () => element.textContent };
}
