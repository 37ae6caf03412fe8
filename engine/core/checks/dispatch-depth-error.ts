/**
 * The error for emits that nest deeper than the bus's `maxDepth`, or that fill the call stack. Its
 * message names the event classes that repeat. After a stack overflow, its `cause` is the
 * JavaScript engine's own error.
 */
export class DispatchDepthError extends Error {
  /** This is always `'DispatchDepthError'`. */
  override name = 'DispatchDepthError';
}
