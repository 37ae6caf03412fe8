import * as React from 'react';
import { stateOf } from '../../core/internal/bindings.js';
import type { AnyEventClass, EventOf, TargetOf } from '../../core/internal/checks.js';
import type { EventBus, Subscribable } from '../../index.js';
import { onRetainedChange } from './retained-changes.js';
import { useEvent } from './use-event.js';
import { assertReactVersion } from './version.js';

/**
 * The tools show this handler's name. The handler is written as a method because a minifier keeps
 * the name of a method.
 */
const { useRetained: doNothing } = { useRetained(this: void): void {} };

/**
 * Returns the latest retained event of a class. The result is right on the first render, and the
 * component renders again when that event is replaced or forgotten.
 *
 * @param bus - The bus.
 * @param type - The event class. Its subclasses match too.
 * @param target - Matches only the events with this target.
 * @returns The event, or `undefined` if there is none.
 * @throws `TypeError` if an argument is wrong, or React is older than version 18.
 * @example
 * const points = useRetained(bus, Score)?.points ?? 0;
 */
export function useRetained<Type extends AnyEventClass>(
  bus: Subscribable,
  type: Type,
  target?: TargetOf<EventOf<Type>>,
): EventOf<Type> | undefined {
  assertReactVersion();
  stateOf(bus);
  const subscribe = React.useCallback(
    (changed: () => void) => onRetainedChange(bus, target, changed),
    [bus, target],
  );
  // This subscription exists only so that `whileObserved` and `hasListeners` count the component.
  useEvent(bus, type, doNothing, target === undefined ? {} : { target });
  const read = (): EventOf<Type> | undefined => (bus as EventBus).retained(type, target);
  return React.useSyncExternalStore(subscribe, read, read);
}
