import { qualifiedName } from '../shared/names.js';
import type { FrameStats } from './frame-stats.js';

/** The running totals of one handler for one event class, in the current frame. */
export class HandlerCounters {
  readonly _name: string;
  _calls = 0;
  _selfMs = 0;

  constructor(name: string) {
    this._name = name;
  }
}

/** The running totals of one event class in the current frame. */
export class EventCounters {
  readonly _name: string;
  _emits = 0;
  _unheard = 0;
  /** Collects the time of emits that call no handler. */
  readonly _noHandler = new HandlerCounters('');
  /**
   * The counters by owner class name and function name. Using names merges the closures of many
   * entities into one entry, and does not keep those closures alive.
   */
  readonly #handlers = new Map<string | undefined, Map<string, HandlerCounters>>();
  /**
   * Caches the same counters by owner class and function, because reading a function's name is
   * slow. A handler with no owner is cached under `this`.
   */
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

  /** Writes the totals to `stats`, and resets them to zero. */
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
