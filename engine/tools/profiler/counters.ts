import { qualifiedName } from '../shared/names.js';
import type { FrameStats } from './frame-stats.js';

/** One handler's figures for one class, in the frame that is open. */
export class HandlerCounters {
  readonly _name: string;
  _calls = 0;
  _selfMs = 0;

  constructor(name: string) {
    this._name = name;
  }
}

/** One class's figures in the frame that is open. */
export class EventCounters {
  readonly _name: string;
  _emits = 0;
  _unheard = 0;
  /** Takes the time of the emits that call no handler. */
  readonly _noHandler = new HandlerCounters('');
  /** By name, not by function: a closure per entity is then one row, and is not kept alive. */
  readonly #handlers = new Map<string | undefined, Map<string, HandlerCounters>>();
  /** The same tallies by owner's class and function, since reading a function's name is slow. */
  readonly #cache = new WeakMap<object, WeakMap<Function, HandlerCounters>>();

  constructor(name: string) {
    this._name = name;
  }

  _countersFor(ownerClass: Function | undefined, handler: Function): HandlerCounters {
    let byFunction = this.#cache.get(ownerClass ?? this);
    if (!byFunction) this.#cache.set(ownerClass ?? this, (byFunction = new WeakMap()));
    let counters = byFunction.get(handler);
    if (!counters)
      byFunction.set(handler, (counters = this.#countersByName(ownerClass?.name, handler.name)));
    return counters;
  }

  #countersByName(owner: string | undefined, method: string): HandlerCounters {
    let methods = this.#handlers.get(owner);
    if (!methods) this.#handlers.set(owner, (methods = new Map()));
    let counters = methods.get(method);
    if (!counters)
      methods.set(method, (counters = new HandlerCounters(qualifiedName(owner, method))));
    return counters;
  }

  /** Moves its figures to the sheet, and starts again from zero. */
  _moveTo(stats: FrameStats): void {
    const { _name: event, _emits: emits, _unheard: unheard } = this;
    let deliveries = 0;
    let totalMs = this._noHandler._selfMs;
    for (const methods of this.#handlers.values()) {
      for (const counters of methods.values()) {
        const { _name: name, _calls: calls, _selfMs: selfMs } = counters;
        if (calls || selfMs) stats._handlers.set(counters, { name, event, calls, selfMs });
        deliveries += calls;
        totalMs += selfMs;
        counters._calls = counters._selfMs = 0;
      }
    }
    if (emits || deliveries || totalMs) {
      stats._events.set(this, { name: event, emits, deliveries, unheard, selfMs: totalMs });
    }
    this._emits = this._unheard = this._noHandler._selfMs = 0;
  }
}
