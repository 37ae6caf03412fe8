/** What the tools may ask of a bus. None of it is in a bundle that has no tool. */
import type { Guard } from '../delivery/guard.js';
import type { Hub } from '../delivery/hub.js';
import type { Channel } from '../store/channel.js';
import { NONE, SLOT_ROW, STAMP, STRIDE } from '../store/layout.js';
import { channelFor } from '../store/routes.js';
import { entryAt, holderAt, isActive, keyAt, keyOf, laneAt, nextOf } from '../store/store.js';
import { allAimedAt } from '../store/targets.js';
import type { AnyHandler, Row, Ticket } from '../store/types.js';
import { type BagNode, ownerOf } from './bag-node.js';
import { Tie } from './tie.js';

/** All that there is to know of a row, at one moment. It keeps the owner and the target alive. */
export interface RowFacts {
  /** `clock` is one of the two subscriptions to `Tick` that a bus has while it has timers. */
  readonly _kind: 'subscription' | 'clock' | Tie['_kind'];
  /** Of its event class. Undefined if it hears no event, and with no `_type` for `onAny`. */
  readonly _channel: Channel | undefined;
  readonly _handler: AnyHandler;
  readonly _bag: BagNode;
  readonly _owner: unknown;
  /** `undefined` if it has none. */
  readonly _target: unknown;
  readonly _priority: number;
  readonly _once: boolean;
  readonly _filtered: boolean;
  readonly _listening: boolean;
  /** Whether Knell subscribed it: for the clock, or for a script's `until`. */
  readonly _relays: boolean;
}

export function factsOf({ _store: store }: Hub, row: Row): RowFacts {
  const entry = entryAt(store, row);
  const tie = entry instanceof Tie ? entry : undefined;
  const guard = tie || typeof entry === 'function' ? undefined : (entry as Guard);
  const lane = laneAt(store, row);
  const bag = holderAt(store, row) as BagNode;
  const key = keyAt(store, row);
  const weakTarget = key instanceof WeakRef ? key.deref() : undefined;
  return {
    _kind: tie?._kind ?? (guard && !guard._label ? 'clock' : 'subscription'),
    _channel: tie ? undefined : lane._channel,
    _handler: typeof entry === 'function' ? entry : (guard?._label ?? entry._handler),
    _bag: bag,
    _owner: ownerOf(bag),
    _target: weakTarget && keyOf(store, weakTarget) === key ? weakTarget : key,
    _priority: lane._priority,
    _once: guard?._once === true,
    _filtered: guard?._filter !== undefined,
    _listening: bag._listening,
    _relays: guard?._relays === true,
  };
}

/** Every subscription and tie, paused ones too, in no order. */
export const allRows = (hub: Hub): Row[] => hub._store._rows._all();

/** The active subscriptions that an event of this class and target would reach, in order. */
export function rowsReachedBy({ _store: store }: Hub, type: unknown, target: unknown): Row[] {
  const aimed = allAimedAt(store, keyOf(store, target)).filter((row) => isActive(store, row));
  return channelFor(store, type)._lanes.flatMap((lane) =>
    lane._targeted
      ? aimed.filter((row) => laneAt(store, row) === lane)
      : (lane._slots.filter(
          (row, index) => index < lane._end && index % STRIDE === SLOT_ROW && row !== NONE,
        ) as Row[]),
  );
}

/** The nearest bag, itself or an ancestor, whose own switch is off. */
export function pausedBy(bag: BagNode): BagNode | undefined {
  let each: BagNode | undefined = bag;
  while (each?._enabled) each = each._parent;
  return each;
}

/** Every retained event, oldest first. */
export const allRetained = (hub: Hub): object[] =>
  hub._retained._matching(hub._store._root, undefined).map((kept) => kept._event);

/** How many emits are in flight. It is 0 while no handler runs, and 1 in the outermost's `enter`. */
export const depthOf = (hub: Hub): number => hub._depth;

/** How many subscriptions are active, and how many times one has become so. */
export const countsOf = ({ _store: store }: Hub): { _live: number; _added: number } => ({
  _live: store._count,
  _added: store._clock + store._clockOffset,
});

/** Whose code a call of this row runs. A script's `until` is a subscription that relays to it. */
export function calleeAt({ _store: store }: Hub, row: Row): 'handler' | 'timer' | 'script' {
  const entry = entryAt(store, row);
  if (typeof entry === 'function') return 'handler';
  if (entry instanceof Tie) return entry._kind === 'timer' ? 'timer' : 'script';
  return (entry as Guard)._relays ? 'script' : 'handler';
}

/** Whether a row hears no event: a timer, a script, a sleep or a `whileListening`. */
export const isTie = ({ _store: store }: Hub, row: Row): boolean =>
  laneAt(store, row) === store._ties;

/** What `countsOf` gave as `_added` once this row became active, or 0 if that is not known. */
export function activeSince({ _store: store }: Hub, row: Row): number {
  const stamp = store._rows._int(row, STAMP);
  return stamp > 1 ? stamp + store._clockOffset : 0;
}

/** The ticket of a row, if it has one. */
export function ticketAt(hub: Hub, row: Row): Ticket | undefined {
  const entry = entryAt(hub._store, row);
  return typeof entry === 'function' ? undefined : entry;
}

export const bagAt = (hub: Hub, row: Row): BagNode => holderAt(hub._store, row) as BagNode;

export const parentOf = (bag: BagNode): BagNode | undefined => bag._parent;

/** The rows of a bag, and of every bag nested in it. */
export function rowsUnder(hub: Hub, bag: BagNode, rows: Row[] = []): Row[] {
  for (let row = bag._first; row !== NONE; row = nextOf(hub._store, bag, row)) rows.push(row);
  const first = bag._extras?._firstChild;
  for (let child = first; child; child = child._next === first ? undefined : child._next) {
    rowsUnder(hub, child, rows);
  }
  return rows;
}

/** Every event class that the bus has seen. */
export const typesOf = (hub: Hub): Function[] => [...hub._store._channels.keys()] as Function[];
