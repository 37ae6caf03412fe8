import * as React from 'react';
import { assertBus } from '../../core/internal/bindings.js';
import type { AnyEventClass, EventOf, TargetOf } from '../../core/internal/checks.js';
import type { EventBus, Subscribable } from '../../index.js';
import { onRetainedChange } from './retained-changes.js';
import { useEvent } from './use-event.js';
import { assertReactVersion } from './version.js';

/** The tools show this handler's name, and a minifier keeps a method's. */
const { useRetained: doNothing } = { useRetained(this: void): void {} };

/**
 * The latest retained event of a class, about one target or any, or `undefined` if there is none.
 * It is right on the first render, and the component renders again when it changes or is forgotten.
 *
 * @example
 * const points = useRetained(bus, Score)?.points ?? 0;
 */
export function useRetained<Type extends AnyEventClass>(
  bus: Subscribable,
  type: Type,
  target?: TargetOf<EventOf<Type>>,
): EventOf<Type> | undefined {
  assertReactVersion();
  assertBus(bus);
  const subscribe = React.useCallback(
    (changed: () => void) => onRetainedChange(bus, target, changed),
    [bus, target],
  );
  // Only so that it counts as a listener, for `whileObserved` and `hasListeners`.
  useEvent(bus, type, doNothing, target === undefined ? {} : { target });
  const read = (): EventOf<Type> | undefined => (bus as EventBus).retained(type, target);
  return React.useSyncExternalStore(subscribe, read, read);
}
