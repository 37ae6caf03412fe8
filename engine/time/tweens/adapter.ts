/** What Knell needs from a tween, whichever library it comes from. */
export interface TweenAdapter {
  /** What the tools call this kind of tween. */
  readonly _name: string;
  /** Whether `_isDone` can ever be true. */
  readonly _canFinish: boolean;
  readonly _canPause: boolean;
  /** The speed factor, which is negative while it plays backward. Setting it never revives the tween. */
  _speed: number;
  _paused: boolean;
  /** Whether it has completed or been killed. Pausing or resuming such a tween may revive it. */
  _isDone(): boolean;
  /** For a tween that is done: whether it reached its end. */
  _hasCompleted(): boolean;
  /** Stops it where it is, without completing it. */
  _stop(): void;
  /** Has `callback` called when it completes, after the user's own callback. Returns how to undo that. */
  _onComplete?(callback: () => void): () => void;
  /**
   * For a tween that can be awaited: keeps an `await` from resuming if the tween's owner has ended.
   * `watchOwners` is called as each `await` begins, and its result tells whether an owner has ended.
   */
  _guardAwait?(watchOwners: () => () => boolean): void;
}
