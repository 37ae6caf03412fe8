/** Why a wait was rejected or a bag's signal aborted. Its class tells Knell's aborts from others. */
export class AbortError extends Error {
  override name = 'AbortError';

  constructor() {
    super('Knell ended this wait with its subscription, bag or target.');
  }
}
