/** Why a wait was rejected or a bag's signal aborted. Its class tells Knell's aborts from others. */
export class AbortError extends Error {
  override name = 'AbortError';

  constructor(message: string) {
    super(message);
    // Until it is read, V8's stack trace holds each frame's `this`, which may be a dead entity.
    void this.stack;
  }
}
