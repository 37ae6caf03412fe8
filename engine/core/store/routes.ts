/** Finding the channel of a class, and opening and closing its lanes. */
import { demandClass, isClass, refuse } from '../checks/arguments.js';
import { Channel, Lane } from './channel.js';
import type { Store } from './store.js';

/** The channel of an event class. A class is checked only the first time that it is seen. */
export function channelFor(store: Store, type: unknown): Channel {
  return store._channels.get(type) ?? openChannel(store, demandClass(type));
}

function openChannel(store: Store, type: Function): Channel {
  const base: unknown = Object.getPrototypeOf(type.prototype).constructor;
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

function lookUp(store: Store, type: Function | undefined, event: unknown): Channel {
  const known = store._channels.get(type);
  if (typeof event !== 'object' || (known === undefined && !isClass(type))) {
    refuse('an event made with "new"', event);
  }
  return (store._recent = known ?? openChannel(store, type!));
}

/** Higher priority first, then the more derived class, then targeted before untargeted. */
const deliveryOrder = (a: Lane, b: Lane): number =>
  b._priority - a._priority ||
  b._channel._lineage.length - a._channel._lineage.length ||
  Number(b._targeted) - Number(a._targeted);

export function laneFor(store: Store, channel: Channel, priority: number, targeted: boolean): Lane {
  const lanes = channel._lanes;
  for (let at = 0; at < lanes.length; at++) {
    const lane = lanes[at]!;
    if (lane._channel === channel && lane._priority === priority && lane._targeted === targeted) {
      return lane;
    }
  }
  return openLane(store, channel, priority, targeted);
}

function openLane(store: Store, channel: Channel, priority: number, targeted: boolean): Lane {
  const id = store._spareLaneIds.pop() ?? store._lanes.length;
  const lane = new Lane(id, channel, priority, targeted);
  store._lanes[id] = lane;
  for (const heir of channel._heirs) heir._setLanes([...heir._lanes, lane].sort(deliveryOrder));
  return lane;
}

export function closeLane(store: Store, lane: Lane): void {
  for (const heir of lane._channel._heirs) {
    heir._setLanes(heir._lanes.filter((other) => other !== lane));
  }
  store._lanes[lane._id] = undefined;
  store._spareLaneIds.push(lane._id);
}
