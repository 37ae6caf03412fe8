import type { Errors } from '../errors/collected.js';
import { type Channel } from '../store/channel.js';
import type { SubscriptionRecord } from '../store/record.js';
import type { Store } from '../store/store.js';
import { dispatch } from './dispatch.js';

type Kept = readonly [order: number, event: object, channel: Channel, target: unknown];

/** The latest retained event of each class and target. */
export type Retained = Map<Channel, Map<unknown, Kept>>;

let retainedSoFar = 0;

export function keep(store: Store, channel: Channel, event: object): void {
  const target = (event as { target?: unknown }).target ?? undefined;
  const byTarget = store._retained.get(channel) ?? new Map<unknown, Kept>();
  store._retained.set(channel, byTarget.set(target, [retainedSoFar++, event, channel, target]));
}

/** Delivers the matching retained events to one new subscription, oldest first. */
export function replay(record: SubscriptionRecord, base: Channel, aim: unknown): Errors {
  const store = record._bag._store;
  const matching = [...store._retained]
    .flatMap(([channel, byTarget]) =>
      !channel._lineage.includes(base)
        ? []
        : aim === undefined
          ? [...byTarget.values()]
          : [byTarget.get(aim)],
    )
    .filter((kept) => !!kept)
    .sort((a, b) => a[0] - b[0]);

  let errors: Errors;
  for (const kept of matching) {
    const [, event, channel, target] = kept;
    // An earlier call may have ended the subscription, or released or replaced this event.
    if (record._stamp && store._retained.get(channel)?.get(target) === kept) {
      errors = dispatch(store, channel, event, errors, record);
    }
  }
  return errors;
}
