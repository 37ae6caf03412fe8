/** Knell's own error classes. */

/**
 * @internal The error that rejects a promise such as that of `next`, or that aborts a bag's signal. It has
 * its own class so that Knell can tell its own aborts from those of other code.
 */
export class AbortError extends Error {
  override name = 'AbortError';

  readonly #leftBag: WeakRef<object> | undefined;

  /** @param leftBag - The bag of the wait, if the wait ended because that bag's owner left. */
  constructor(message: string, leftBag?: object) {
    super(message);
    this.#leftBag = leftBag && new WeakRef(leftBag);
    // Until `stack` is read, V8 keeps the `this` of each frame, which may be a destroyed entity.
    void this.stack;
  }

  _isFromLeaving(bag: object): boolean {
    return this.#leftBag?.deref() === bag;
  }
}

/**
 * The error for emits that nest deeper than the bus's `maxDepth`, or that fill the call stack. Its
 * message names the event classes that repeat. After a stack overflow, its `cause` is the
 * JavaScript engine's own error.
 */
export class DispatchDepthError extends Error {
  /** This is always `'DispatchDepthError'`. */
  override name = 'DispatchDepthError';
}
