/**
 * The error with which a wait is rejected, or a bag's signal is aborted. It has a class of its own
 * so that Knell can tell its own aborts from those of other code.
 */
export class AbortError extends Error {
  override name = 'AbortError';

  constructor(message: string) {
    super(message);
    // Until `stack` is read, V8 keeps the `this` of each frame, which may be a destroyed entity.
    void this.stack;
  }
}
