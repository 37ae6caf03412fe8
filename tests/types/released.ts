/** Programs that compiled with the first release. Compiled as `time.ts` is. */
import {
  type Entity,
  EventBus,
  type EventClass,
  type Publisher,
  type Subscribable,
  type SubscribeOptions,
  type Subscription,
  type SubscriptionBag,
} from 'knell';

const bus = new EventBus();
const seen: EventClass[] = [];

export const halves: [Publisher, Subscribable] = [bus, bus];

export const fakePublisher: Pick<Publisher, 'release' | 'listenerCount'> = {
  release: (type) => void seen.push(type),
  listenerCount: (type) => type?.name.length ?? 0,
};

export const fakeSubscribable: Pick<Subscribable, 'on'> = {
  on(type, handler, options) {
    seen.push(type);
    return bus.on(type, handler, options);
  },
};

export class LoggingBus extends EventBus {
  // oxlint-disable-next-line typescript/no-explicit-any
  override on(type: EventClass, handler: any, options?: any): Subscription {
    seen.push(type);
    return super.on(type, handler, options);
  }

  override release(type: EventClass): void {
    super.release(type);
  }
}

export const forward: EventBus['on'] = (type, handler, options) => bus.on(type, handler, options);

export const waitFor = <E extends object>(type: EventClass<E>): Promise<E> => bus.next(type);

export const idOf = <E extends { target: number }>(
  options: SubscribeOptions<E>,
): number | undefined => options.target;

export function watch<E extends { target: Entity }>(
  bag: SubscriptionBag<Entity>,
  type: EventClass<E>,
  target: E['target'],
): void {
  bag.on(type, () => {}, { target });
}
