/**
 * Babylon's `Observable`, Pixi's `Ticker` and some stores also call a listener that is added while
 * they notify. A script that waits for such a signal in a loop would then get one value for ever. So
 * a script's next wait takes over the listener of the wait that has just resumed it.
 */

import type { SourceAdapter, SourceListener } from '../core/internal/checks.js';

/** The slot that is being called. `_releasedFrom` is its signal, while the slot has no wait. */
let notifying: { readonly _slot: Slot; _releasedFrom?: object | undefined } | undefined;

/** One listener on a signal, which passes its calls to one wait at a time. */
class Slot implements SourceListener {
  readonly name = undefined;
  readonly options = {};
  _wait: SourceListener | undefined;
  readonly #adapter: SourceAdapter;
  readonly #token: unknown;
  #isAdded = false;
  /** Whether the signal gives each new listener its current value, which a new wait must get too. */
  #replays = false;

  constructor(adapter: SourceAdapter, source: object, wait: SourceListener) {
    this._wait = wait;
    this.#adapter = adapter;
    this.#token = adapter.add(source, this);
    this.#isAdded = true;
  }

  readonly callback = (...args: unknown[]): void => {
    this.#replays ||= !this.#isAdded;
    if (this.#replays) return this._wait?.callback(...args);
    const outer = notifying;
    const current: typeof notifying = (notifying = { _slot: this });
    try {
      this._wait?.callback(...args);
    } finally {
      notifying = outer;
    }
    if (current._releasedFrom) this._release(current._releasedFrom);
  };

  readonly close = (...errors: unknown[]): void => this._wait?.close(...errors);

  /** Removes the listener. If it is being called, it stays until the end of that call. */
  _release(source: object): void {
    this._wait = undefined;
    if (notifying?._slot === this) notifying._releasedFrom = source;
    else this.#adapter.remove(source, this, this.#token);
  }
}

/** Wraps the adapter of a signal, for a wait. */
export const withTakeOver = (
  adapter: SourceAdapter,
): Pick<SourceAdapter<object, Slot>, 'add' | 'remove'> => ({
  add(source, wait) {
    if (notifying?._releasedFrom !== source) return new Slot(adapter, source, wait);
    notifying._releasedFrom = undefined;
    notifying._slot._wait = wait;
    return notifying._slot;
  },
  remove: (source, _wait, slot) => slot._release(source),
});
