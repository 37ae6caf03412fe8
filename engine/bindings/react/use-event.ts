import * as React from 'react';
import {
  type AnyEventClass,
  assertArgument,
  assertEventClass,
  checkSubscription,
  type EventOf,
  type Handler,
  isFunction,
} from '../../core/internal/checks.js';
import type { Subscribable, SubscribeOptions } from '../../index.js';
import { HookSubscription, type LatestProps } from './hook-subscription.js';
import { assertReactVersion } from './version.js';

/** React 18 warns about a layout effect on a server, where no effect runs anyway. */
const useEffectBeforePaint =
  typeof window === 'undefined' ? React.useEffect : React.useLayoutEffect;

/**
 * Subscribes for as long as the component is mounted. The hook always calls the handler and the
 * filter of the latest render. The hook subscribes again only when the bus, the class or an option
 * other than `filter` changes.
 *
 * @param bus - The bus.
 * @param type - The event class.
 * @param handler - The function that receives the events.
 * @param options - The options of `bus.on`.
 * @throws `TypeError` if an argument or an option is wrong, or React is older than version 18.
 * @example
 * const [kills, setKills] = useState(0);
 * useEvent(bus, Died, () => setKills((count) => count + 1));
 */
export function useEvent<Type extends AnyEventClass>(
  bus: Subscribable,
  type: Type,
  handler: Handler<EventOf<Type>>,
  options?: SubscribeOptions<EventOf<Type>>,
): void {
  assertReactVersion();
  assertArgument(isFunction(bus?.bag), 'an EventBus', bus);
  assertEventClass(type);
  checkSubscription(handler, options);
  const { priority = 0, target, once = false, replay = false, signal, filter } = options ?? {};
  const subscription = React.useMemo(
    () => new HookSubscription(bus, type, options),
    [bus, type, priority, target, once, replay, signal],
  );

  React.useInsertionEffect(() => {
    subscription._latest = { _handler: handler, _filter: filter } as LatestProps;
    return () => void (subscription._latest = undefined);
  });
  // Three effects open the subscription. The first is early enough for an event that a child emits
  // as it mounts. The second replays retained events before the browser paints. Only the third
  // closes the subscription, because React also cleans up layout effects while it shows a Suspense
  // fallback, and the hidden component must still receive events.
  React.useInsertionEffect(() => subscription._openEarly(), [subscription]);
  useEffectBeforePaint(() => subscription._open(), [subscription]);
  React.useEffect(() => {
    subscription._open();
    return () => subscription._close();
  }, [subscription]);
}
