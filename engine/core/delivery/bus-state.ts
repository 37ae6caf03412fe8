import type { Channel } from '../store/channel.js';
import { Store } from '../store/store.js';
import type { Row } from '../store/types.js';
import { Queue } from './queue.js';
import { Retained } from './retained.js';
import type { ScaledTicks } from './scaled-ticks.js';
import type {
  DeferredTask,
  DeliveryBag,
  ErrorContext,
  Probe,
  PromiseCollector,
  TargetedEmit,
} from './types.js';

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
  /** One observer for each call of `whileObserved`. */
  readonly _observers = new Set<DeferredTask & { _dispose(): void }>();
  _deferredTasks: DeferredTask[] | undefined;
  _probe: Probe | undefined;

  /**
   * The targeted emits, indexed by depth. Tracking begins when a `next`, `stream` or `until` on
   * this bus first has a target.
   */
  _targetedEmits: (TargetedEmit | undefined)[] | undefined;
  /** The innermost `emitAsync` that is delivering its event. */
  _promiseCollector: PromiseCollector | undefined;
  /** The scaled copies of the tick that is being delivered. */
  _scaledTicks: ScaledTicks | undefined;
  /** How many ticks the timers' clock has begun. */
  _tickNumber = 0;
  /** The `BusControl`, which is created for the first timer, script or tween. */
  _control: object | undefined;

  constructor(bus: object, onError: BusState['_onError'], maxDepth: number) {
    this._bus = bus;
    this._onError = onError;
    this._maxDepth = maxDepth;
  }
}
