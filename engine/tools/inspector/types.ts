import type { AnyEventClass } from '../../core/internal/checks.js';
import type { Subscription } from '../../index.js';

/** The options of `new Inspector`. */
export interface InspectorOptions {
  /**
   * How many emits of each event class to keep. Each class has its own limit, so that common events
   * cannot push rare ones out of the log. The default is 200.
   */
  readonly limit?: number | undefined;
  /**
   * Records the line that creates each subscription, wait, pause and so on, as its `site`. Each one
   * then costs a stack trace. A `Profiler` with this option has the same effect.
   */
  readonly captureSites?: boolean | undefined;
}

/** One emit in the inspector's log. It holds names, such as `Knight#2`, and never the objects. */
export interface Emit {
  /** The emit's number, starting at 1, in the order that emits began. */
  readonly id: number;
  /** The value of `performance.now()` when the emit began. */
  readonly timeMs: number;
  /** The `eventName` of the event's class. */
  readonly name: string;
  /** Whether the event was emitted, flushed from the queue, or replayed to one new subscription. */
  readonly origin: 'emit' | 'queue' | 'replay';
  /**
   * The event's first 12 own fields, as they were when the emit began. Objects are replaced by
   * names, strings are cut to 80 characters, and getters are not called.
   */
  readonly fields: Readonly<Record<string, string | number | boolean | null | undefined>>;
  /** The first 50 handlers and timers that were called, in order, such as `Knight#2.onHit`. */
  readonly heard: readonly string[];
  /** How many handlers and timers were called in total. */
  readonly heardCount: number;
  /** The name of the handler or filter that canceled the event, if it was canceled. */
  readonly canceledBy: string | undefined;
  /**
   * The code that emitted or enqueued the event, or `undefined` if that happened outside any
   * handler or listener.
   */
  readonly cause: EmitCause | undefined;
  /**
   * The first 50 emits that this one caused. After this emit leaves the log, it keeps only the
   * effects that were nested in it, and only if it had at most 20 nested emits at all depths.
   */
  readonly effects: readonly Emit[];
  /** How many emits this one caused in total. */
  readonly effectCount: number;
  /**
   * Formats the emit.
   *
   * @returns The name and fields on one line, such as `Blast { radius: 3 }`.
   */
  toString(): string;
}

/** The code that emitted or enqueued an event, and the emit that made that code run. */
export interface EmitCause {
  /**
   * What kind of code it was. A chain of causes that has left the log is cut after about 8 links,
   * and the last link is then `forgotten`.
   */
  readonly kind: 'handler' | 'timer' | 'script' | 'listener' | 'forgotten';
  /**
   * The name of the handler, timer, script or listener. It is `undefined` if none was running, as
   * in a filter.
   */
  readonly handler: string | undefined;
  /**
   * The emit that was being handled. For a timer or a sleep, the emit during which it was started.
   * For a script that `waitFor` resumed, the emit during which the script was started. For a
   * listener, it is `undefined` unless a handler made the source emit.
   */
  readonly emit: Emit | undefined;
  /**
   * For a timer or a sleep, the name of the handler that started it. If one timer started another,
   * this is the handler that started the first. For a script that `waitFor` resumed, it is the
   * handler that started the script.
   */
  readonly setBy: string | undefined;
  /** For a listener, the name of the event that it received. It is absent for other kinds. */
  readonly label?: string;
}

/** A description of one subscription, at the time that `listeners` was called. */
export interface Listener {
  /** The names of the owner and the handler, such as `Knight#2.onHit`. */
  readonly name: string;
  /** The `eventName` of the class that it subscribed to, or `(any)` for `onAny`. */
  readonly event: string;
  /** The handler function. */
  readonly handler: (event: never) => unknown;
  /** The owner of the subscription's bag, or `undefined` if it has none. */
  readonly owner: unknown;
  /** The object or id that the subscription targets, or `undefined` if it has no target. */
  readonly target: unknown;
  /** The subscription's priority. */
  readonly priority: number;
  /** Whether the subscription ends after its first call. */
  readonly once: boolean;
  /** Whether the subscription has a filter. `listeners` does not run filters. */
  readonly filtered: boolean;
  /**
   * If the subscription is paused, the name of the nearest paused bag, such as `Level#1` or
   * `Knight#2.mind`, or of the object that has left, as in `Menu#1, which is off stage`.
   */
  readonly pausedBy: string | undefined;
}

/** The subscriptions to an event class and its base classes, including `onAny` subscriptions. */
export interface Listeners {
  /** The subscriptions that would receive the event, in delivery order. */
  readonly hearing: readonly Listener[];
  /** The subscriptions that would receive the event if they were not paused. */
  readonly paused: readonly Listener[];
  /**
   * The subscriptions that have a different target, paused or not. If no target was given, these
   * are all the subscriptions that have one.
   */
  readonly elsewhere: readonly Listener[];
}

/**
 * Whether a handler ran, and if not, why.
 *
 * - `heard`: The handler or listener ran, the timer fired, or `waitFor` resumed the script.
 * - `paused`: Its bag or an ancestor was disabled or paused, before or during the emit.
 * - `off stage`: Its owner or an ancestor had been removed from the stage.
 * - `inactive`: Its owner or an ancestor had been deactivated, and the event is a `Tick`.
 * - `another target`: The subscription targets something else.
 * - `target dropped`: Its target was dropped while the event was queued, or just before a nested
 *   emit.
 * - `filtered`: Its filter refused the event or threw.
 * - `canceled`: The event was canceled before its turn.
 * - `too late`: The subscription was created after the emit began.
 * - `duplicate`: The same subscription was made again, which changed nothing.
 * - `ended`: The subscription had ended.
 * - `runaway`: Emits were nested deeper than `maxDepth`.
 */
export type Reason =
  | 'heard'
  | 'paused'
  | 'off stage'
  | 'inactive'
  | 'another target'
  | 'target dropped'
  | 'filtered'
  | 'canceled'
  | 'too late'
  | 'duplicate'
  | 'ended'
  | 'runaway';

/**
 * The result of one emit for one subscription, the result of subscribing twice, or one call of a
 * listener or of a script that `waitFor` resumed.
 */
export interface Outcome {
  /** The emit, or `undefined` for a `duplicate`, a listener, or a script that `waitFor` resumed. */
  readonly emit: Emit | undefined;
  /** The names of the subscription's owner and handler, such as `Knight#2.onHit`. */
  readonly handler: string;
  /** `heard` if the handler ran. Otherwise, the first thing that prevented it. */
  readonly reason: Reason;
  /**
   * The name of what was responsible: the paused bag for `paused`, the object that left for
   * `off stage` and `inactive`, the event's target for `another target`, or the handler that
   * canceled the event, ended the subscription or subscribed again.
   */
  readonly by: string | undefined;
  /** The outcome as a sentence. */
  readonly text: string;
}

/** A snapshot of one subscription, timer, wait or other thing that a followed owner has. */
export interface FollowedSubscription {
  /**
   * What is being followed. A script's `until` counts as a `subscription`, and its `waitFor` as a
   * `listener` or a `tween`. A `wait` has the `event`, `label`, `target` and `remainingMs` of what it
   * waits for.
   */
  readonly kind:
    | 'subscription'
    | 'timer'
    | 'script'
    | 'sleep'
    | 'whileListening'
    | 'listener'
    | 'tween'
    | 'wait'
    | 'pause'
    | 'factor';
  /**
   * The names of the owner and the function, such as `Knight#2.onHit`. A wait, a pause, a factor
   * and a tween that no script waits for have only the owner's name.
   */
  readonly name: string;
  /** For a subscription, the `eventName` of its class, or `(any)` for `onAny`. */
  readonly event: string | undefined;
  /**
   * For a listener, the name of its event, or `(signal)`. For a tween, its type, such as
   * `GSAP tween`. For a factor, its value.
   */
  readonly label: string | undefined;
  /** The name of the subscription's target or the listener's source, if there is one. */
  readonly target: string | undefined;
  /**
   * The stack frame that created it, if an inspector or a profiler with `captureSites` is older
   * than it. For a script's wait, it is the frame that started the script.
   */
  readonly site: string | undefined;
  /**
   * The name of the bag: its owner, and the owner's field that holds it if there is one, such as
   * `Knight#2.mind`.
   */
  readonly bag: string;
  /** The current state. A timer that is counting down is `listening`. */
  readonly state: 'listening' | 'paused' | 'ended';
  /**
   * For `paused`, the same as a `Listener`'s `pausedBy`. For `ended`, how it ended and in which
   * handler. For a timer, sleep or tween that is `listening` at a time scale of 0, which bag has that scale.
   */
  readonly detail: string | undefined;
  /** The combined time scale of the bag: its own, multiplied by those that it inherits. */
  readonly timeScale: number;
  /** For anything that ends or fires after a time, the remaining game time in milliseconds. */
  readonly remainingMs: number | undefined;
  /** For each reason that has occurred, how many times it occurred and the latest outcome. */
  readonly outcomes: Readonly<Partial<Record<Reason, { count: number; latest: Outcome }>>>;
}

/** One call of `pause` or `scaleTime` that is in force. */
export interface TimeEffect {
  /** The name of the bag that was paused or scaled. */
  readonly bag: string;
  /** The factor, or `undefined` for a pause. */
  readonly factor: number | undefined;
  /** The name of the host that was given as `while`, if there is one. */
  readonly heldBy: string | undefined;
  /** What remains of `forMs`, if that was given. */
  readonly remainingMs: number | undefined;
  /** The stack frame of the call, if an inspector or a profiler with `captureSites` has seen it. */
  readonly site: string | undefined;
  /** The effect as a sentence, such as `Level#1 has a pause until Popup#1 ends or leaves.` */
  readonly text: string;
}

/** The result of `inspector.follow`. You can still read it after it is disposed. */
export interface Follower extends Subscription {
  /** The name that the inspector gives the owner, such as `Knight#2`. */
  readonly name: string;
  /**
   * The subscriptions, listeners, timers, tweens, scripts, waits, pauses and factors in the owner's
   * bags and in bags nested in them, and the last 50 that ended.
   */
  readonly subscriptions: readonly FollowedSubscription[];
  /**
   * The pauses and factors that apply to anything in `subscriptions`, including those of ancestors.
   * The list is empty once the follower is disposed.
   */
  readonly effects: readonly TimeEffect[];
  /**
   * Whether `subscriptions` is incomplete. It has everything of the owner's own, but at most 200
   * items of other owners in nested bags.
   */
  readonly partial: boolean;
  /** The outcomes, oldest first. The latest `limit` are kept for each event class and reason. */
  readonly log: readonly Outcome[];
  /**
   * Explains what happened to the latest event of a class, for each subscription to it. If that
   * event was for another target, it also explains the latest event that was not.
   *
   * It also reports when there is no subscription, the owner is destroyed, nothing has been emitted
   * yet, an event is still queued, or a second class has the same name, and who holds each pause. For
   * `Tick`, it also reports each factor, and each timer, sleep, wait and tween that stands still
   * because its time scale is 0 or its owner has left.
   *
   * @param type - The event class.
   * @returns The explanation, with one line for each subscription.
   * @throws `TypeError` if `type` is not an event class.
   * @example
   * follower.why(Hit); // 'Knight#1.onHit missed Hit: it was paused by Level#1.'
   */
  why(type: AnyEventClass): string;
}
