import { type CancelableEvent, isCancelable } from '../events/cancelable-event.js';
import { resized } from './array-growth.js';

/** The part of a channel that the tools may read. */
export type ChannelInfo = Pick<Channel, '_type' | '_cancelable'>;

export function isCanceled(channel: ChannelInfo, event: object): boolean {
  return channel._cancelable === true && (event as CancelableEvent).canceled;
}

/** What one bus knows about one event class. */
export class Channel {
  /** Undefined in the root, where `onAny` subscribes. */
  readonly _type: Function | undefined;
  /** The root, each base class downward, then this one. */
  readonly _inheritanceChain: readonly Channel[];
  /** This class and every subclass that the bus has seen. */
  readonly _selfAndSubclasses: Channel[] = [];
  readonly _cancelable: boolean = false;
  /** The lanes that its events reach. Replaced and never changed, as an emit may be walking it. */
  _buckets: readonly PriorityBucket[] = [];
  /** Whether one of those is targeted, so that an emit must read the event's target. */
  _targeted = false;
  /** Its only lane, if an emit has nothing to do but walk that: the commonest case. */
  _onlyBucket: PriorityBucket | undefined;
  /** Active subscriptions to exactly this class. */
  _count = 0;
  /** Whether anyone has asked to know when that count leaves or reaches 0. */
  _observed = false;
  /** Whether its events are ticks, and some bag of the bus has ever had a time scale. */
  _scaled = false;

  constructor(type?: Function, base?: Channel) {
    this._type = type;
    this._inheritanceChain = [...(base?._inheritanceChain ?? []), this];
    this._cancelable = type !== undefined && isCancelable(type);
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

/** The subscriptions of one class and priority: the untargeted ones, or the targeted ones. */
export class PriorityBucket {
  declare readonly _id: number;
  declare readonly _channel: Channel;
  declare readonly _priority: number;
  declare readonly _targeted: boolean;
  /** How many rows it has, active or paused. */
  _size = 0;

  // The rest belong to `slots.ts`. A targeted lane uses none: `targets.ts` files its rows.
  _slots = resized([], 1);
  _end = 0;
  /** How much of `_slots` below `_end` is holes. */
  _holes = 0;
  /** How much of that emits have walked past since the holes were last closed. */
  _holesVisited = 0;
  /** How many emits are walking `_slots`. */
  _iterations = 0;

  constructor(id: number, channel: Channel, priority: number, targeted: boolean) {
    this._id = id;
    this._channel = channel;
    this._priority = priority;
    this._targeted = targeted;
  }
}

/** Whether a bucket holds resources. They are never active, since no emit reaches them. */
export const holdsResources = (bucket: PriorityBucket): boolean => bucket._id <= 2;
