import { isFromThisCopy, throwProxyError, throwWrongObjectError } from '../checks/identity.js';
import type { Channel } from '../store/channel.js';
import { Store } from '../store/store.js';
import type { EndCause, Row, RowRef, StoredBag } from '../store/types.js';
import type { ErrorContext } from './error-context.js';
import type { Probe } from './probe.js';
import { Queue } from './queue.js';
import { Retained } from './retained.js';
import type { ScaledTicks, TimeScale } from './scaled-ticks.js';

/**
 * The fields of a bag that delivery reads. The class of bags is in a higher layer, which delivery
 * cannot import.
 */
export interface DeliveryBag extends StoredBag {
  readonly _disposed: boolean;
  readonly _timeScale: TimeScale;
  readonly _weakOwner: WeakRef<object> | undefined;
  /** Whether a user has read the bag's `signal`, and that signal has been aborted. */
  readonly _aborted: boolean;
}

/** An emit in progress whose event has a target. `drop-target.ts` says why these are tracked. */
export interface TargetedEmit {
  _channel: Channel;
  /** This is `undefined` after the emit, and the object is then reused. */
  _target: unknown;
  _startVersion: number;
  /** The waits whose target was dropped during this emit. They end when it does. */
  readonly _sparedWaits: { _end(cause: EndCause): void }[];
}

/** An `emitAsync` in progress, which waits for the promises that its handlers return. */
interface AsyncEmit {
  /** The depth and the class of its event, which differ from those of a nested emit. */
  readonly _depth: number;
  readonly _type: unknown;
  /** Adds a promise to wait for. If it rejects, `onRejected` must be called in an operation. */
  _add(promise: Promise<unknown>, bag: DeliveryBag, onRejected: (error: unknown) => void): void;
}

/** What the core asks of the game engines that are connected to a bus. */
export interface ConnectedEngines {
  /**
   * Returns the bag of an engine's object, or `undefined` for any other value. From then on, the
   * object's destruction drops it as a target.
   */
  _bagOf(value: unknown): DeliveryBag | undefined;
  /** Puts back the parked rows that have this target, or all of them if it is `undefined`. */
  _restoreParked(target: unknown): void;
}

/** All the state of one bus. `EventBus` is a thin public wrapper around it. */
export class BusState {
  readonly _store = new Store();
  readonly _queue = new Queue();
  readonly _retained = new Retained();
  /**
   * Caches the channels of each subscription table that has been attached, in the order of its
   * entries.
   */
  readonly _channelsOfTables = new WeakMap<object, readonly Channel[]>();
  declare readonly _bus: object;
  declare readonly _onError: ((error: unknown, context: ErrorContext) => void) | undefined;
  declare readonly _maxDepth: number;

  /** How many emits are in progress, one inside another. */
  _depth = 0;
  /**
   * This is set during a runaway (see `runaway.ts`). It lists the handler calls that have returned
   * so far, innermost first.
   */
  _runaway: ErrorContext[] | undefined;
  /**
   * The stack overflow that began the runaway, if any, stored as the `cause` option of an `Error`.
   */
  _stackOverflow: ErrorOptions | undefined;
  /**
   * Up to `_stackTop`, this array holds the targeted rows that the emits in progress have yet to
   * reach. All emits share the array, so that no emit has to allocate one.
   */
  _stack: Row[] = [];
  _stackTop = 0;

  /**
   * Maps an owner to its lifetime bag, from the bag's disposal until the owner is dropped as a
   * target. Entities are not listed.
   */
  readonly _endingLifetimes = new Map<unknown, DeliveryBag>();
  /** The rows that end with such a lifetime. See `replaceEndingLifetime`. */
  readonly _rowsOfOldLifetimes = new Set<RowRef>();
  /** One observer for each call of `whileObserved`. */
  readonly _observers = new Set<{ _update(): void; _end(): void }>();
  _deferredTasks: (() => void)[] | undefined;
  _probe: Probe | undefined;

  /**
   * The targeted emits, indexed by depth. Tracking begins when a `next`, `stream` or `until` on
   * this bus first has a target.
   */
  _targetedEmits: (TargetedEmit | undefined)[] | undefined;
  /** The innermost `emitAsync` that is delivering its event. */
  _asyncEmit: AsyncEmit | undefined;
  /** The scaled copies of the tick that is being delivered. */
  _scaledTicks: ScaledTicks | undefined;
  /** How many ticks the timers' clock has begun. */
  _tickNumber = 0;

  /** `knell/extend` sets this when a game engine is first connected to the bus. */
  _engines: ConnectedEngines | undefined;

  constructor(bus: object, onError: BusState['_onError'], maxDepth: number) {
    this._bus = bus;
    this._onError = onError;
    this._maxDepth = maxDepth;
    statesByBus.set(bus, this);
  }
}

const statesByBus = new WeakMap<object, BusState>();

/**
 * Returns the state of a bus. For any other value, throws a `TypeError` whose message includes
 * `expected`.
 */
export function stateOf(bus: unknown, expected = 'an EventBus'): BusState {
  const state = statesByBus.get(bus as object);
  if (state) return state;
  return isFromThisCopy(bus, 'EventBus')
    ? throwProxyError('EventBus')
    : throwWrongObjectError(expected, bus);
}
