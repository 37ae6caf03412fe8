import { type CancelableEvent, isCancelable } from '../events/cancelable-event.js';
import { Tick } from '../events/tick.js';
import { resized } from './rows.js';

/** The part of a channel that the tools may read. */
export type ChannelInfo = Pick<Channel, '_type' | '_cancelable'>;

export function isCanceled(channel: ChannelInfo, event: object): boolean {
  return channel._cancelable === true && (event as CancelableEvent).canceled;
}

/** What one bus knows about one event class: above all, which buckets its events reach. */
export class Channel {
  /** The event class. It is `undefined` in the root channel, where `onAny` subscribes. */
  readonly _type: Function | undefined;
  /** The root channel, then the channel of each base class from the top down, and then this one. */
  readonly _inheritanceChain: readonly Channel[];
  /** The channels of this class and of every subclass that the bus has seen. */
  readonly _selfAndSubclasses: Channel[] = [];
  readonly _cancelable: boolean = false;
  /** Whether this class is `Tick` or a subclass. */
  readonly _isTick: boolean;
  /**
   * The buckets that events of this class reach, in delivery order. The array is replaced and never
   * changed, because an emit may be iterating over it.
   */
  _buckets: readonly PriorityBucket[] = [];
  /** Whether one of those buckets is targeted, so that an emit must read the event's target. */
  _targeted = false;
  /**
   * The channel's only bucket, if an emit can call that bucket's handlers with no check for a
   * target, cancellation or time scale. This is the most common case.
   */
  _onlyBucket: PriorityBucket | undefined;
  /** The number of active subscriptions to exactly this class. */
  _count = 0;
  /** Whether `whileObserved` has ever been called for this class. */
  _observed = false;
  /** Whether this class is `Tick` or a subclass, and a bag of the bus has ever had a time scale. */
  _scaled = false;

  constructor(type?: Function, base?: Channel) {
    this._type = type;
    this._inheritanceChain = [...(base?._inheritanceChain ?? []), this];
    this._cancelable = type !== undefined && isCancelable(type);
    this._isTick = type === Tick || base?._isTick === true;
    this._scaled = base?._scaled === true;
    if (base) this._setBuckets(base._buckets);
    for (const ancestor of this._inheritanceChain) ancestor._selfAndSubclasses.push(this);
  }

  _setBuckets(buckets: readonly PriorityBucket[]): void {
    this._buckets = buckets;
    this._targeted = buckets.some((bucket) => bucket._targeted);
    const isSimple = buckets.length === 1 && !this._targeted && !this._cancelable && !this._scaled;
    this._onlyBucket = isSimple ? buckets[0] : undefined;
  }
}

/**
 * The subscriptions that have one class and one priority. The targeted and the untargeted ones are
 * in separate buckets.
 */
export class PriorityBucket {
  declare readonly _id: number;
  declare readonly _channel: Channel;
  declare readonly _priority: number;
  declare readonly _targeted: boolean;
  /** The number of rows in this bucket, active or paused. */
  _size = 0;

  // Only `slots.ts` writes the remaining fields. A targeted bucket does not use them, because its
  // rows are in the lists of `target-lists.ts`.
  _slots = resized([], 1);
  /** The index in `_slots` after the last slot in use. */
  _end = 0;
  /** How many elements of `_slots` below `_end` belong to holes. */
  _holes = 0;
  /** How many elements the emits have skipped in holes since the last compaction. */
  _holesVisited = 0;
  /** How many emits are iterating over `_slots`. */
  _iterations = 0;

  constructor(id: number, channel: Channel, priority: number, targeted: boolean) {
    this._id = id;
    this._channel = channel;
    this._priority = priority;
    this._targeted = targeted;
  }
}

/**
 * Whether this is one of the store's two buckets of resources. Their rows are never active, since
 * no emit reaches them.
 */
export const holdsResources = (bucket: PriorityBucket): boolean => bucket._id <= 2;
