/** The second argument of `onError`, which tells where an error came from. */
export interface ErrorContext {
  /**
   * The event that was being delivered. For a timer, this is the `Tick`. For a listener, it is an
   * event named `(listener)`. For a script outside any emit, it is an event named `(no event)`.
   */
  readonly event: object;
  /** The handler that failed, or whose filter failed. */
  readonly handler: (event: never) => unknown;
  /** The owner of the handler's bag, if the bag has one. */
  readonly owner: unknown;
}
