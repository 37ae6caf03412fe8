import type { Kind, LifetimeReason } from './kinds.js';
import type { ObjectRecord } from './objects.js';

/**
 * A listener, ticker callback, timer or tween that the user's code has started. Only its source
 * keeps it alive. The rest of the audit refers to it through `_ref`.
 */
export class Activity {
  readonly _ref = new WeakRef(this);
  readonly _kind: Kind;
  /** The stack frame that started it. */
  readonly _frame: string;
  /** Whether its source will call it again. */
  readonly _isRunning: () => boolean;
  /** The name of a listener's event. */
  _label: string | undefined;
  /** Whether it ends at its first call. */
  _isOnce: boolean;
  /** The object that it is known to be for: its `this`, or a tween's target. */
  _owner: ObjectRecord | undefined;
  /** The scene that started it. */
  _scene: ObjectRecord | undefined;
  /** Puts the user's function back in its source, in place of the audit's wrapper. */
  _unwrap: (() => void) | undefined;
  /** The value of `Objects._sweeps` when it was started. It is not for an object that came later. */
  _firstSweep = Infinity;
  _isReported = false;
  /** The value of `Objects._departures` when it was last called. */
  _calledAt = 0;
  /** The latest sweep after which one of its calls was examined. */
  _examinedSweep = -1;
  /** The destroyed object that it changed last, and in how many calls it did so. */
  _changed: ObjectRecord | undefined;
  _changes = 0;
  /** Whether a callback with no owner has changed an object off stage, or also one on stage. */
  _reach: 'unknown' | 'off stage' | 'whole game' = 'unknown';

  constructor(kind: Kind, frame: string, isRunning: () => boolean) {
    this._kind = kind;
    this._frame = frame;
    this._isRunning = isRunning;
    this._isOnce = kind._rhythm === 'once';
  }

  /** Only V8 marks such a frame. */
  get _isFromConstructor(): boolean {
    return this._frame.startsWith('new ');
  }

  /** Whether it is a callback that is called in every frame or at intervals. */
  get _isRegular(): boolean {
    return this._kind._rhythm !== 'event' && !this._isTween;
  }

  get _isTween(): boolean {
    return this._kind._noun === 'tween';
  }
}

/** Reports an activity. `owner` is the class of the object or scene that it outlived. */
export type Report = (activity: Activity, reason: LifetimeReason, owner: string) => void;
