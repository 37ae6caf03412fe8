import { truncate } from '../shared/names.js';
import type { Activity, Report } from './activity.js';
import { DestroyedCheck } from './destroyed-check.js';
import { FindingLog } from './finding-log.js';
import { GrowthCheck } from './growth-check.js';
import { describe } from './kinds.js';
import { type Engine, type ObjectRecord, Objects } from './objects.js';
import { OffStageCheck } from './off-stage-check.js';
import { codeOf, Patches } from './patches.js';
import { Sites } from './sites.js';
import { TweenIndex } from './tween-index.js';
import { WeakList } from './weak-list.js';

/** Enough for a few levels of async functions. */
const RESUMING_MICROTASKS = 6;

/** What the audit needs from an engine that has scenes. */
export interface SceneSource {
  /** The scene that is starting. */
  _starting(): ObjectRecord | undefined;
  /** The only scene that is running. */
  _running(): ObjectRecord | undefined;
  /** Tells the monitor of the changes that the engine does not announce. */
  _poll(): void;
}

/** The facts about a new callback. */
export interface CallbackStart {
  /** The emitter, ticker or clock that holds the callback. */
  readonly _source: object;
  readonly _callback: object;
  readonly _context?: unknown;
  /** The name of a listener's event. */
  readonly _name?: unknown;
  /** Whether it repeats only a fixed number of times, and so cannot pile up. */
  readonly _isFinite?: boolean;
}

/**
 * The center of the audit. The watchers of the engines and the browser tell it what happens, and it
 * passes that on to the checks.
 */
export class Monitor {
  readonly _patches = new Patches();
  readonly _sites = new Sites();
  readonly _log = new FindingLog(this._sites);
  readonly _objects = new Objects();
  readonly _tweens = new TweenIndex();
  readonly _sceneSources = new WeakList<SceneSource>();
  readonly #report: Report = (activity, reason, owner) => {
    if (activity._isReported) return;
    activity._isReported = true;
    this._log._report([activity._frame], describe(reason, activity._kind, activity._label, owner));
  };
  readonly #destroyed = new DestroyedCheck(this._objects, this.#report);
  readonly #offStage = new OffStageCheck(this._objects, this.#report);
  readonly _growth = new GrowthCheck(this._objects, this.#report);
  readonly #wrapped = new WeakList<Activity>();

  /** For each emit of Knell that is in progress, whether it began inside a watched call. */
  readonly #outerCalls: boolean[] = [];

  _addStage(stage: object, engine: Engine): void {
    this._objects._engines.add(engine);
    this.#offStage._addStage(this._objects._ensureRecord(stage, engine));
  }

  _onEntered(object: object, engine: Engine): void {
    const record = this._objects._ensureRecord(object, engine);
    if (record._isDestroyed) this.#destroyed._onRevived(record);
    this._objects._enter(record);
  }

  _onLeft(object: object, engine: Engine): void {
    const record = this._objects._ensureRecord(object, engine);
    this._objects._leave(record);
    this.#offStage._onLeft(record);
  }

  _onDestroyed(object: object, engine: Engine): void {
    const record = this._objects._ensureRecord(object, engine);
    this._objects._leave(record);
    this._tweens._watchTweensOf(record);
    this.#destroyed._onDestroyed(record);
  }

  /** Starts to watch a callback, whose wrapper must pass each call to `_call`. */
  _addCallback(activity: Activity, start: CallbackStart): void {
    const { _source: source, _context: context, _name: name } = start;
    const objects = this._objects;
    if (name !== undefined) activity._label = truncate((name as string | symbol).toString());
    // An emitter is the default `this` of its listeners, which says nothing about their owner.
    if (context !== source) activity._owner = objects._recordOf(context);
    // A constructor's object may enter at any later time.
    if (!activity._isFromConstructor) activity._firstSweep = objects._sweeps;
    if (activity._unwrap) this.#wrapped._add(activity._ref);
    let starting: ObjectRecord | undefined;
    for (const scenes of this._sceneSources._items()) {
      starting ??= scenes._starting();
      activity._scene ??= starting ?? scenes._running();
    }
    if (activity._kind._rhythm === 'once' || start._isFinite) return;
    // A stage never enters or leaves, so it is not the owner of its listeners.
    const sourceRecord = objects._recordOf(source);
    const isPartOfTree =
      sourceRecord && objects._chainOf(sourceRecord).some((each) => each._firstSweep !== undefined);
    const owner = activity._owner ?? starting ?? (isPartOfTree ? sourceRecord : undefined);
    const code = typeof start._callback === 'function' ? codeOf(start._callback) : '';
    this._growth._add(activity, source, owner, code);
  }

  /** Calls `fn` for an activity, and examines what it does. `context` is the callback's `this`. */
  _call(
    activity: Activity,
    context: unknown,
    fn: Function,
    self: unknown,
    args: unknown[],
  ): unknown {
    const destroyed = this.#destroyed;
    const { _isInCall: isNested, _uses: outerUses } = destroyed;
    const rhythm = activity._kind._rhythm;
    if (!isNested) {
      destroyed._setTraps();
      if (rhythm !== 'event') this._objects._endTurn();
    }
    destroyed._isInCall = false;
    destroyed._uses = undefined;
    // What runs in every frame is examined in only one frame of each sweep.
    const isSampled = rhythm === 'frame' && activity._examinedSweep !== this._objects._sweeps;
    activity._examinedSweep = this._objects._sweeps;
    activity._calledAt = this._objects._departures;
    const afterCall = isSampled && !activity._isReported && this.#offStage._beforeCall(activity);
    if (isSampled || rhythm !== 'frame' || activity._isTween)
      destroyed._beforeCall(activity, context);
    destroyed._isInCall = true;
    let hasThrown = true;
    try {
      const result: unknown = fn.apply(self, args);
      hasThrown = false;
      return result;
    } finally {
      const uses = destroyed._uses;
      destroyed._isInCall = false;
      if (uses) destroyed._afterCall(activity, uses, hasThrown);
      if (afterCall) afterCall();
      destroyed._isInCall = isNested;
      destroyed._uses = outerUses;
    }
  }

  /**
   * Examines the code that a timeout resumes, as in `await delay(300)`. Call this before the
   * timeout's callback, so that the examination is the first microtask.
   */
  async _examineResumedCode(activity: Activity): Promise<void> {
    const destroyed = this.#destroyed;
    await Promise.resolve();
    // A test's fake clock may fire several timeouts before any microtask runs.
    if (destroyed._isInCall) return;
    destroyed._isInCall = true;
    for (let count = 0; count < RESUMING_MICROTASKS; count++) await Promise.resolve();
    const uses = destroyed._uses;
    destroyed._isInCall = false;
    destroyed._uses = undefined;
    if (uses) destroyed._afterCall(activity, uses, false);
  }

  /** What Knell's handlers do is not held against the callback that emitted the event. */
  _enterBus(): void {
    this.#outerCalls.push(this.#destroyed._isInCall);
    this.#destroyed._isInCall = false;
  }

  _exitBus(): void {
    this.#destroyed._isInCall = this.#outerCalls.pop()!;
  }

  /** Reports what can be decided now. */
  _conclude(): void {
    this.#destroyed._reportSuspects();
    this._growth._sweep();
  }

  /** Runs four times a second. */
  _sweep(): void {
    this._objects._sweeps++;
    this.#destroyed._sweep();
    this._patches._traceQuota._sweep();
    for (const scenes of this._sceneSources._items()) scenes._poll();
    this._objects._endTurn();
    for (const record of this.#offStage._sweep()) this._tweens._watchEndlessTweensOf(record);
  }

  _dispose(): void {
    this._patches._removeAll();
    for (const activity of this.#wrapped._items()) activity._unwrap!();
    this.#destroyed._dispose();
  }
}
