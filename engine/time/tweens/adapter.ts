/** What Knell needs from a tween, whichever library it comes from. */
export interface TweenAdapter {
  /** The name that the tools show for this kind of tween. */
  readonly _name: string;
  /** Whether `_isDone` can ever be true. */
  readonly _canFinish: boolean;
  readonly _canPause: boolean;
  /**
   * The speed factor, which is negative while the tween plays backward. Setting the speed never
   * restarts a tween that is done.
   */
  _speed: number;
  _paused: boolean;
  /**
   * Whether the tween has completed or been killed. Pausing or resuming such a tween may make it
   * play again.
   */
  _isDone(): boolean;
  /** Whether the tween reached its end. The result is meaningful only if the tween is done. */
  _hasCompleted(): boolean;
  /**
   * Whether the tween has reached its end, although it may not be done. A GSAP tween inside a
   * timeline is not done until the timeline is, because the timeline may play it again.
   */
  _isAtEnd?(): boolean;
  /** Stops the tween where it is, without completing it. */
  _stop(): void;
  /**
   * Calls `callback` when the tween completes, after the user's own callback. Returns a function
   * that removes `callback`.
   */
  _onComplete?(callback: () => void): () => void;
  /**
   * Keeps an `await` of the tween from resuming if the tween's owner has ended. Only a tween that
   * can be awaited needs this method. `watchOwners` is called as each `await` begins, and returns a
   * function that tells whether an owner has ended.
   */
  _guardAwait?(watchOwners: () => () => boolean): void;
}
