/** Knell's own error classes. */

import { isObject } from './arguments.js';

/**
 * @internal The error that rejects a promise such as that of `next`, or that aborts a bag's signal. It has
 * its own class so that Knell can tell its own aborts from those of other code.
 */
export class AbortError extends Error {
  override name = 'AbortError';

  readonly #leftOwner: WeakRef<object> | undefined;

  /** @param leftOwner - The owner of the wait, if the wait ended because that owner left. */
  constructor(message: string, leftOwner?: unknown) {
    super(message);
    if (isObject(leftOwner)) this.#leftOwner = new WeakRef(leftOwner);
    // Until `stack` is read, V8 keeps the `this` of each frame, which may be a destroyed entity.
    void this.stack;
  }

  _isFromLeaving(owner: unknown): boolean {
    return owner !== undefined && this.#leftOwner?.deref() === owner;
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
