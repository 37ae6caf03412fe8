import { demand, demandClass, isClass } from '../errors/arguments.js';
import { CancelableEvent } from '../events/cancelable-event.js';
import type { Lane } from './lane.js';
import type { Store } from './store.js';

/** What one bus knows about one event class. */
export class Channel {
  readonly _type: unknown;
  /** The root, each base class downward, then this one. */
  readonly _lineage: readonly Channel[];
  /** This class and every subclass that the bus has seen. */
  readonly _heirs: Channel[] = [];
  readonly _cancelable: boolean = false;
  /** The lanes that its events reach. Replaced and never changed, as an emit may be walking it. */
  _lanes: readonly Lane[] = [];
  /** Its only lane, if an emit has nothing to do but walk that: the commonest case. */
  _soleLane: Lane | undefined;
  /** Active subscriptions to exactly this class. */
  _count = 0;
  _observed: boolean | undefined;

  constructor(type: unknown, base?: Channel) {
    this._type = type;
    this._lineage = [...(base?._lineage ?? []), this];
    this._cancelable = type === CancelableEvent || !!base?._cancelable;
    if (base) this._setLanes(base._lanes);
    for (const ancestor of this._lineage) ancestor._heirs.push(this);
  }

  _setLanes(lanes: readonly Lane[]): void {
    this._lanes = lanes;
    this._soleLane = lanes[1] || lanes[0]?._targets || this._cancelable ? undefined : lanes[0];
  }
}

/** The channel of an event class. A class is checked only the first time that it is seen. */
export function channelFor(store: Store, type: unknown): Channel {
  return store._channels.get(type) ?? openChannel(store, type);
}

function openChannel(store: Store, type: unknown): Channel {
  const base: unknown = Object.getPrototypeOf(demandClass(type).prototype).constructor;
  const channel = new Channel(type, isClass(base) ? channelFor(store, base) : store._root);
  store._channels.set(type, channel);
  return channel;
}

/** The channel of an event. Only `lookUp` checks its `typeof`: here, that costs a bare emit 30%. */
export function channelOf(store: Store, event: unknown): Channel {
  const type = (event as object | undefined)?.constructor;
  const recent = store._recent;
  return recent._type === type ? recent : lookUp(store, type, event);
}

function lookUp(store: Store, type: unknown, event: unknown): Channel {
  const known = store._channels.get(type);
  if (typeof event !== 'object' || (known === undefined && !isClass(type))) {
    demand(false, 'an event made with "new"', event);
  }
  return (store._recent = known ?? openChannel(store, type));
}
