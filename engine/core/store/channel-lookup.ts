/** Finds the channel of a class, and creates and removes its priority buckets. */
import { assertEventClass, isClass, throwArgumentError } from '../checks/arguments.js';
import { Channel, PriorityBucket } from './channel.js';
import type { Store } from './store.js';

/**
 * Returns the channel of an event class. The class is validated only the first time that it is
 * seen.
 */
export function channelFor(store: Store, type: unknown): Channel {
  return store._channels.get(type) ?? createChannel(store, assertEventClass(type));
}

function createChannel(store: Store, type: Function): Channel {
  const base: unknown = Object.getPrototypeOf(type.prototype).constructor;
  const channel = new Channel(type, isClass(base) ? channelFor(store, base) : store._root);
  store._channels.set(type, channel);
  return channel;
}

/**
 * Returns the channel of an event. Only `lookUp` validates the event, because validating here makes
 * the simplest emit 30% slower.
 */
export function channelOf(store: Store, event: unknown): Channel {
  const type = (event as object | undefined)?.constructor;
  const recent = store._lastChannel;
  return recent._type === type ? recent : lookUp(store, type, event);
}

function lookUp(store: Store, type: Function | undefined, event: unknown): Channel {
  const known = store._channels.get(type);
  if (typeof event !== 'object' || (known === undefined && !isClass(type))) {
    throwArgumentError('an event made with "new"', event);
  }
  return (store._lastChannel = known ?? createChannel(store, type!));
}

/** Higher priority goes first, then the more derived class, and then targeted before untargeted. */
const deliveryOrder = (a: PriorityBucket, b: PriorityBucket): number =>
  b._priority - a._priority ||
  b._channel._inheritanceChain.length - a._channel._inheritanceChain.length ||
  Number(b._targeted) - Number(a._targeted);

/** Returns the bucket with this channel, priority and `targeted` flag. Creates it if necessary. */
export function bucketFor(
  store: Store,
  channel: Channel,
  priority: number,
  targeted: boolean,
): PriorityBucket {
  const buckets = channel._buckets;
  for (let at = 0; at < buckets.length; at++) {
    const bucket = buckets[at]!;
    if (
      bucket._channel === channel &&
      bucket._priority === priority &&
      bucket._targeted === targeted
    ) {
      return bucket;
    }
  }
  return createBucket(store, channel, priority, targeted);
}

function createBucket(
  store: Store,
  channel: Channel,
  priority: number,
  targeted: boolean,
): PriorityBucket {
  const id = store._freeBucketIds.pop() ?? store._buckets.length;
  const bucket = new PriorityBucket(id, channel, priority, targeted);
  store._buckets[id] = bucket;
  for (const each of channel._selfAndSubclasses)
    each._setBuckets([...each._buckets, bucket].sort(deliveryOrder));
  return bucket;
}

/** Removes an empty bucket from every channel that lists it. */
export function removeBucket(store: Store, bucket: PriorityBucket): void {
  for (const each of bucket._channel._selfAndSubclasses) {
    each._setBuckets(each._buckets.filter((other) => other !== bucket));
  }
  store._buckets[bucket._id] = undefined;
  store._freeBucketIds.push(bucket._id);
}
