import { handlerName } from './names.js';
import type { Sheet } from './sheet.js';

/** One handler's figures for one class, in the frame that is open. */
export class HandlerTally {
  readonly _name: string;
  _calls = 0;
  _selfMs = 0;

  constructor(name: string) {
    this._name = name;
  }
}

/** One class's figures in the frame that is open. */
export class EventTally {
  readonly _name: string;
  _emits = 0;
  _unheard = 0;
  /** Takes the time of the emits that call no handler. */
  readonly _idle = new HandlerTally('');
  /** By name, not by function: a closure per entity is then one row, and is not kept alive. */
  readonly #handlers = new Map<string | undefined, Map<string, HandlerTally>>();
  /** The same tallies by owner's class and function, since reading a function's name is slow. */
  readonly #known = new WeakMap<object, WeakMap<Function, HandlerTally>>();

  constructor(name: string) {
    this._name = name;
  }

  _handler(kind: Function | undefined, handler: Function): HandlerTally {
    let known = this.#known.get(kind ?? this);
    if (!known) this.#known.set(kind ?? this, (known = new WeakMap()));
    let tally = known.get(handler);
    if (!tally) known.set(handler, (tally = this.#named(kind?.name, handler.name)));
    return tally;
  }

  #named(owner: string | undefined, method: string): HandlerTally {
    let methods = this.#handlers.get(owner);
    if (!methods) this.#handlers.set(owner, (methods = new Map()));
    let tally = methods.get(method);
    if (!tally) methods.set(method, (tally = new HandlerTally(handlerName(owner, method))));
    return tally;
  }

  /** Moves its figures to the sheet, and starts again from zero. */
  _close(sheet: Sheet): void {
    const { _name: event, _emits: emits, _unheard: unheard } = this;
    let deliveries = 0;
    let totalMs = this._idle._selfMs;
    for (const methods of this.#handlers.values()) {
      for (const tally of methods.values()) {
        const { _name: name, _calls: calls, _selfMs: selfMs } = tally;
        if (calls || selfMs) sheet._handlers.set(tally, { name, event, calls, selfMs });
        deliveries += calls;
        totalMs += selfMs;
        tally._calls = tally._selfMs = 0;
      }
    }
    if (emits || deliveries || totalMs) {
      sheet._events.set(this, { name: event, emits, deliveries, unheard, selfMs: totalMs });
    }
    this._emits = this._unheard = this._idle._selfMs = 0;
  }
}
